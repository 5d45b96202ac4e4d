"""Small files in the forms that the readers are tested on."""

import contextlib
import csv
import io
import zipfile

import openpyxl

from awns_opt import InputError, Instance
from awns_opt.formats.parsing import parse

CLEAN = "item,Zoë,Ben,price,cost\nhouse,1200.5,1100,1000,3\ncafé table,20,100.5,15,1\nletters,44,64,0,inf\n"

ROWS = list(csv.reader(io.StringIO(CLEAN)))

EXPECTED = Instance(
    [1200.5, 20, 44],
    [1100, 100.5, 64],
    prices=[1000, 15, 0],
    costs=[3, 1, "inf"],
    items=["house", "café table", "letters"],
    agents=["Zoë", "Ben"],
)

GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SPLIDDIT = "3 2\r\n\r\n  10\t 90\r\n40 60\r\n 70\t 30\r\n\r\n1 3"
MAPOF = "# drawn at random\n2 3\n\n1/2\t1/4\t1/4\n# the second agent\n0.1\t0.2\t0.7\n"
JSON = (
    '{"format": 1, "u1": [1.1, "3/20"], "u2": [1, 0.25], "prices": [1, 0], "costs": [1, "inf"], "budget": 2}'
)


def workbook(rows, change=lambda sheet: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in row])
    change(book.active)
    book.save(data)
    return data.getvalue()


def with_column(heading, *cells):
    return "".join(
        f"{line},{cell}\n" for line, cell in zip(CLEAN.splitlines(), [heading, *cells], strict=True)
    )


def rezipped(part, change):
    data = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(ROWS))) as old,
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return data.getvalue()


SHEET = "xl/worksheets/sheet1.xml"


def opened(data, name, **options):
    """The instance in the file, or None if it is refused. Any other error fails the test."""
    try:
        instance = parse(data, name, **options).instance(agents="1,2")
    except InputError:
        return None
    assert Instance(**instance.to_dict()) == instance
    with contextlib.suppress(InputError):
        normalized = parse(data, name, **options).instance(agents="1,2", normalize=True)
        assert normalized.items == instance.items
    return instance
