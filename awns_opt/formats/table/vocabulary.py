"""The words that tables use for their columns, for special rows and cells, and for currencies."""

# ruff: noqa: RUF001, SIM905

import re
from enum import Enum, auto


class Role(Enum):
    """What a well-known heading or row label stands for. `Sale price` and `Preis` are both a `PRICE`."""

    ITEM = auto()
    AGENT_NAME = auto()  # A word such as "heir", over the agents' names.
    PRICE = auto()
    COST = auto()
    QUANTITY = auto()
    SELLABLE = auto()
    TOTAL = auto()
    BUDGET = auto()
    INDEX = auto()  # Row numbers.
    NOTES = auto()


_NAMES = {
    Role.ITEM: "item, items, item name, asset, assets, good, goods, object, objects, resource, resources, "
    "thing, property, possession, issue, lot, article, gegenstand, objet, objeto, bien, biens, "
    "oggetto, voorwerp, przedmiot, предмет, vermögensgegenstand",
    Role.AGENT_NAME: "agent, agents, person, people, party, parties, player, players, heir, heirs, "
    "who, participant",
    Role.PRICE: "price, prices, revenue, proceeds, sale, resale, sells for, sale value, "
    "market value, resale value, preis, verkaufspreis, erlös, verkaufserlös, marktwert, marktpreis, prix, "
    "valeur marchande, precio, valor mercado, prezzo, preço, prijs, verkoopprijs, pris, försäljningspris, "
    "salgspris, cena, hinta, myyntihinta, цена, ціна, fiyat, מחיר, 价格, 售价, 価格, 売却価格",
    Role.COST: "cost, costs, fee, fees, expense, expenses, effort, kosten, verkaufskosten, coût, coûts, "
    "costo, costos, coste, costes, costi, frais, gebühr, gebühren, gastos, spese, custo, custos, kostnad, "
    "kostnader, verkoopkosten, koszt, koszty, kulut, расходы, 费用, 費用",
    Role.QUANTITY: "quantity, qty, count, multiplicity, copies, anzahl, menge, stück, quantité, "
    "cantidad, quantità, aantal",
    Role.TOTAL: "total, totals, sum, sums, grand total, subtotal, sub total, total points, "
    "total value, summe, gesamt, somme, totale, totaal, σ, insgesamt, gesamtsumme, totaux, "
    "totalt, i alt, razem, celkem, yhteensä, összesen, toplam, итого, всего, σύνολο, סה כ, "
    "المجموع, 合计, 合計, 总计, 합계",
    Role.SELLABLE: "sellable, saleable, salable, for sale, can sell, can be sold, may be sold",
    Role.BUDGET: "budget",
    Role.INDEX: "no, nr, id, index, number, item no, item number, item id, row, unnamed 0",
    Role.NOTES: "note, notes, comment, comments, remark, remarks, description, details, category, location, "
    "memo, notizen, bemerkung, bemerkungen, kommentar",
}
_ROLES = {name.casefold(): role for role, names in _NAMES.items() for name in names.split(", ")}
# Words that may stand beside a price or a cost, as in "estimated selling price".
_QUALIFIER = re.compile(
    "sales?|sell|selling|market|resale|est|estimated|expected|asking|net|of|to|if|sold|transaction"
    "|in|usd|eur|gbp|chf|de|di|del|vente|revente|venta|vendita|venda|estimé|estimado|sprzedaży|продажи"
)
_UNITS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_WORD_BOUNDARY = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")
_LONGEST_LABEL = 60

# A dash is a blank, and accounting formats put a currency sign beside it.
BLANK = re.compile(r"|[$€£¥]? *[-\u2013\u2014] *[$€£¥]?")
AGREED_VALUE = re.compile(
    r"((agreed|appraised|estimated|est\.?|current|net|market|fair market|joint) )?"
    r"(values?|worth|amount|balance|equity|valuation|wert|valeur|valor)( ?[(\[][^()\[\]]*[)\]]| in \S+)?",
    re.IGNORECASE,
)
"""The heading of a column of values that both agents accept."""
OWN_VALUE = re.compile(
    r"(?:(?:my|your|own|what it(?:'s| is)) )?(?:values?|valuation|worth|points?|pts|bid|amount|score"
    r"|wert|punkte|valeur|valor)(?: to me)?(?: ?[(\[][^()\[\]]*[)\]])?",
    re.IGNORECASE,
)
"""The heading of one person's values, where something else says whose they are."""
APPRAISAL = re.compile(
    r"(?:(?:appraised|assessed|estimated|est\.?|fair market|current market|current|auction) (?:value|worth)"
    r"|appraisal"
    r"|fmv|schätzwert|verkehrswert|valeur (?:estimée|vénale)|valor (?:estimado|de tasación)|tasación)"
    r"(?: ?[(\[][^()\[\]]*[)\]]| in \S+)?",
    re.IGNORECASE,
)
"""Beside two agents, and for want of a column of prices, this is what an item would bring."""
OWED = re.compile(
    r"\b(?:debts?|liabilit(?:y|ies)|loans?|mortgages?|owed|owing|liens|schulden?|darlehen|kredite?|hypothek"
    r"|dettes?"
    r"|prêts?|emprunts?|hypothèque|deudas?|hipoteca|préstamo|mutuo|debit[oi]|dívidas?|hypotheek|lening"
    r"|lån|bolån|kredyt|hipoteczny|ипотека|кредит|долг|passiva|owe|\w*finanzierung|financiamento"
    r"|empréstimo|devedor|prestito|\w*laina|velka|hypotéka|úvěr|borç|kredisi)\b|ローン|借入|贷款|房贷|대출",
    re.IGNORECASE,
)
"""A word for a debt, anywhere in a text."""
_THINGS = frozenset(
    "value values worth amount balance equity valuation appraisal appraised assessed estimate estimated est "
    "current net gross fair market book insured insurance replacement purchase purchased paid original basis "
    "price cost tax taxes outstanding remaining interest rate payment monthly annual year years age date "
    "weight "
    "size area kg lbs sqft rank priority rating difference diff ratio average avg mean midpoint percent "
    "percentage share points score bid total of in at the per usd eur gbp chf agreed joint combined fmv "
    "wert zeitwert schätzwert verkehrswert neuwert kaufpreis betrag jahr baujahr gewicht punkte differenz "
    "valeur "
    "montant année poids valor importe año peso puntos valore importo anno punti waarde bedrag jaar punten "
    "värde wartość стоимость".split()
)
_YEAR = re.compile(r"(?:19|20)\d\d")
_SUM_WORDS = (
    r"(?:sub-? ?|sous-?|zwischen|gesamt|del)?(?:totals?|totale?|totaal|totaux|sums?|summe|summa|somm[ae]"
    r"|suma|soma)"
    r"|gesamt\w*|insgesamt|totalt|razem|celkem|yhteensä|összesen|toplam|итого|всего|σύνολο|المجموع|합계|소계"
)
SAYS_SUM = re.compile(rf"\b(?:{_SUM_WORDS})\b|合计|合計|小计|小計|总计", re.IGNORECASE)
SAYS_SUBTOTAL = re.compile(
    r"\b(?:sub-? ?total|sous-?total|zwischensumme|subtotaal|delsumma)|小计|小計", re.IGNORECASE
)
MAY_BE_A_SUM = re.compile(
    rf"{SAYS_SUM.pattern}|^net\b|^(?:actif|patrimoine|patrimonio) net|^(?:rein|netto)vermögen", re.IGNORECASE
)
AFTER_TOTAL = re.compile(
    r"(points )?(remaining|left|unallocated|difference|check|signed|date)\b", re.IGNORECASE
)
"""The label of a row that is known to follow a total."""
YES = frozenset({"yes", "y", "true", "1", "x"})
NO = frozenset({"no", "n", "false", "0", "never"})
NOT_FOR_SALE = frozenset(
    {
        "no",
        "never",
        "∞",
        "+∞",
        "inf",
        "+inf",
        "infinity",
        "infinite",
        "not for sale",
        "unsellable",
        "nfs",
        "n/a",
    }
)


def any_of(pattern: str) -> re.Pattern[str]:
    """For `fullmatch`: these words in any letter case, perhaps with a question mark or a colon.

    A space stands for any kind, since text from a web page has no-break ones.
    """
    pattern = pattern.replace(" ", r"\s")
    return re.compile(rf"(?:{pattern})[ ?:]*", re.IGNORECASE)


def role_of(label: str) -> Role | None:
    """What a heading stands for, whatever its case, units and qualifiers.

    >>> role_of("Estimated Sale Price (€)").name
    'PRICE'
    """
    if len(label) > _LONGEST_LABEL or label.lstrip("'").startswith(("=", "+", "@")):
        return None
    if label == "#":
        return Role.INDEX
    words = words_of(_UNITS.sub("", label))
    if role := _ROLES.get(" ".join(words)):
        return role
    role = _ROLES.get(" ".join(word for word in words if not _QUALIFIER.fullmatch(word)))
    return role if role in (Role.PRICE, Role.COST) else None


def names_a_thing(heading: str) -> bool:
    """Whether a heading is surely no person. Any other word in it may be a name, as in `Value to Anna`."""
    words = words_of(heading[:_LONGEST_LABEL])
    things = [word in _THINGS for word in words if not _YEAR.fullmatch(word)]
    return bool(things and all(things)) or bool(OWED.search(heading) or APPRAISAL.fullmatch(heading))


def words_of(label: str) -> list[str]:
    return re.findall(r"[^\W_]+", _WORD_BOUNDARY.sub(" ", label).casefold())


ANY_CURRENCY = "¤"
"""Stands before a sign that a workbook calls a currency, and that is not among those known here."""

_CODES = (
    "AED ARS BGN BRL CLP COP CZK EGP HKD HUF IDR ISK KES KRW MXN MYR NGN NZD PHP PKR RON RSD RUB SAR SGD THB "
    "TRY TWD UAH VND ZAR RM Rp"
)
CURRENCY = (
    r"(?:US|CA?|AU?|NZ|HK|R|S|NT|MX)?\$|[£¥₠-\u20c0฿￥円元원]|USD|EUR|GBP|CHF|JPY|CNY|INR|ILS|CAD|AUD"
    r"|[SND][EOK]K|PLN"
    rf"|kr\.?|Fr\.|Rs\.?|Rp\.|रु\.?|zł|Kč|Ft|lei|лв\.?|руб\.?|грн\.?|(?-i:{_CODES.replace(' ', '|')})"
)
CURRENCIES_WITH_CENTS = ("$", "€", "£")

_USUAL_SIGNS = {
    "USD": "$",
    "US$": "$",
    "EUR": "€",
    "GBP": "£",
    "JPY": "¥",
    "￥": "¥",
    "円": "¥",
    "INR": "₹",
    "रु": "₹",
    "KRW": "₩",
    "원": "₩",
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
    return "" if sign.startswith(("PT", "POINT")) else _USUAL_SIGNS.get(sign, sign)
