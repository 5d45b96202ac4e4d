"""The words that tables use for their columns and for special cells."""

import re
from enum import Enum, auto


class Role(Enum):
    ITEM = auto()
    AGENT_NAME = auto()
    PRICE = auto()
    COST = auto()
    QUANTITY = auto()
    SALEABLE = auto()
    TOTAL = auto()
    BUDGET = auto()
    INDEX = auto()
    NOTES = auto()


_NAMES = {
    Role.ITEM: "item, items, item name, asset, assets, good, goods, object, objects, resource, resources, "
    "thing, property, possession, issue, lot, article, gegenstand, objet, objeto",
    Role.AGENT_NAME: "agent, agents, person, people, party, parties, player, players, heir, heirs, "
    "who, participant",
    Role.PRICE: "price, prices, revenue, proceeds, sale, resale, sells for, sale value, "
    "market value, resale value, preis, verkaufspreis, erlös, prix, precio",
    Role.COST: "cost, costs, fee, fees, expense, expenses, effort, kosten, verkaufskosten, coût, costo",
    Role.QUANTITY: "quantity, qty, count, multiplicity, copies, anzahl",
    Role.TOTAL: "total, totals, sum, sums, grand total, subtotal, sub total, total points, "
    "total value, summe, gesamt, somme, totale, totaal, σ",  # noqa: RUF001
    Role.SALEABLE: "sellable, saleable, salable, for sale, can sell, can be sold, may be sold",
    Role.BUDGET: "budget",
    Role.INDEX: "no, nr, id, index, number, item no, item number, item id, row, unnamed 0",
    Role.NOTES: "note, notes, comment, comments, remark, remarks, description, details, category, location, "
    "memo, notizen, bemerkung, bemerkungen, kommentar",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split(", ")}
_QUALIFIER = re.compile(
    "sales?|sell|selling|market|resale|est|estimated|expected|asking|net|of|to|if|sold|transaction"
    "|in|usd|eur|gbp|chf"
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


def role_of(label: str) -> Role | None:
    """What a heading stands for, whatever its case, units and qualifiers."""
    if len(label) > _LONGEST_LABEL or label.lstrip("'").startswith(("=", "+", "@")):
        return None
    if label == "#":
        return Role.INDEX
    words = re.findall(r"[^\W_]+", _WORD_BOUNDARY.sub(" ", _UNITS.sub("", label)).casefold())
    if role := _ROLES.get(" ".join(words)):
        return role
    role = _ROLES.get(" ".join(word for word in words if not _QUALIFIER.fullmatch(word)))
    return role if role in (Role.PRICE, Role.COST) else None
