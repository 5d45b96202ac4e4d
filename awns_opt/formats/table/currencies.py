"""The signs and codes of currencies."""

ANY_CURRENCY = "¤"
"""Stands before a sign that a workbook calls a currency, and that is not among those known here."""

_CODES = (
    "AED ARS BGN BRL CLP COP CZK EGP HKD HUF IDR ISK KES KRW MXN MYR NGN NZD PHP PKR RON RSD RUB SAR SGD THB "
    "TRY TWD UAH VND ZAR RM Rp"
)
CURRENCY = (
    r"(?:US|CA?|AU?|NZ|HK|R|S|NT|MX)?\$|[£¥₠-\u20c0฿￥円元원]|USD|EUR|GBP|CHF|JPY|CNY|INR|ILS|CAD|AUD"
    r"|[SND][EOK]K|PLN"
    rf"|kr\.?|Fr\.|Rs\.?|zł|Kč|Ft|lei|лв\.?|руб\.?|грн\.?|(?-i:{_CODES.replace(' ', '|')})"  # noqa: RUF001
)
IN_CENTS = ("$", "€", "£")

_SAME = {
    "USD": "$",
    "US$": "$",
    "EUR": "€",
    "GBP": "£",
    "JPY": "¥",
    "￥": "¥",
    "円": "¥",
    "INR": "₹",
    "ILS": "₪",
    "PLN": "zł",
    "CZK": "Kč",
    "HUF": "Ft",
    "RUB": "₽",
    "РУБ": "₽",
    "FR": "CHF",
    "LEI": "RON",
    **{sign.upper(): sign for sign in ("zł", "Kč", "Ft", "kr", "Rs", "Rp", "лв", "грн")},
}


def unit_name(sign: str) -> str:
    """One spelling for each currency, `%` for itself, and nothing for points."""
    if sign.startswith(ANY_CURRENCY):
        return sign[1:]
    sign = sign.upper().rstrip(".")
    return "" if sign.startswith(("PT", "POINT")) else _SAME.get(sign, sign)
