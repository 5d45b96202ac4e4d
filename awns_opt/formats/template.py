"""A sheet to fill in. It reads and solves as it stands."""

from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, replacing, suffix_of
from awns_opt.formats.writing import TABLE_SUFFIXES, table_bytes

TEMPLATE = [
    ["Item", "Person A", "Person B", "Price", "Type", "Assigned to", "Notes"],
    [
        "House",
        "300000",
        "280000",
        "270000",
        "",
        "",
        "Put your own names and items in place of these examples.",
    ],
    ["Car", "12000", "30000", "11000", "", "", "Each of you writes what an item is worth to you, in money."],
    ["Piano", "6000", "7000", "3000", "", "", "The price is what selling the item would bring."],
    [
        "Family album",
        "2000",
        "3000",
        "never",
        "",
        "",
        "This word in place of a price keeps an item off the market.",
    ],
    [
        "Ring",
        "4000",
        "4000",
        "2500",
        "",
        "Person B",
        "A name under Assigned to promises an item to that person.",
    ],
    ["Mortgage", "100000", "100000", "", "debt", "", "One of you takes a debt whole."],
    ["Savings", "20000", "20000", "", "cash", "", "Cash can be shared in any amounts."],
    ["Entitlement", "50", "50", "", "", "", "The shares that you are due, such as 60 and 40."],
]


def write_template(path: PathLike) -> None:
    """Write the sheet to fill in, as `.csv`, `.tsv` or `.xlsx`."""
    if (suffix := suffix_of(path, TABLE_SUFFIXES)) not in TABLE_SUFFIXES:
        raise InputError(f"cannot write {path}: the name must end in {', '.join(TABLE_SUFFIXES)}")
    with replacing(path) as draft:
        draft.write_bytes(table_bytes(TEMPLATE, suffix))
