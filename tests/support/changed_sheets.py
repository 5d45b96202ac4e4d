"""The sample tables with odd cells put in, and rows and columns added."""

import random

from tests.support.cases import DATA

SHEETS = sorted((DATA / "sheets").glob("*.csv"))
ODD_CELLS = (
    *(
        "",
        "-",
        "0",
        "007",
        "401k",
        "402k",
        "1,000",
        "12.5",
        "(5)",
        "$7",
        "50%",
        "9" * 40,
        "٣",
        "never",
        "---",
    ),
    *(
        "Total",
        "Subtotal 2",
        "Net",
        "Debts",
        "Share",
        "Entitlement",
        "budget",
        "loan 1",
        "cash",
        "age",
        "'=1",
    ),
    *("not for sale", "\u200b", "a\nb"),
)
COLUMNS = (
    ("Year", "1999", "2001", ""),
    ("Cy", "5", "70", ""),
    ("Owner", "Pat", "Sam", "Joint"),
    ("Saaja", "Ann", "Sam", "Ida", "", ""),
    ("Room", "hall", "loft"),
    ("Insured", "yes", "no"),
    ("Currency", "EUR", "EUR", "EUR", "USD"),
    ("Qty", "1", "2", "6"),
    ("Type", "debt", "cash", "separate", "must sell", "", ""),
    ("Loan", "50", "", ""),
    ("Price", "9", "never", ""),
    ("", "3", "", ""),
)


def changed_sheets(count, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        rows = [line.split(",") for line in rng.choice(SHEETS).read_text(errors="replace").splitlines()]
        for _ in range(rng.randrange(4)):
            row = rng.choice(rows)
            row[rng.randrange(len(row))] = f'"{rng.choice(ODD_CELLS)}"'
        if rng.random() < 0.3:
            rows.insert(rng.randrange(len(rows)), rng.choice(rows))
        if rng.random() < 0.3:
            heading, *cells = rng.choice(COLUMNS)
            place = rng.randrange(len(rows[0]) + 1)
            for number, row in enumerate(rows):
                row.insert(place, rng.choice(cells) if number else heading)
        yield "\n".join(map(",".join, rows)).encode()
