"""One small table in the forms that the readers are tested on."""

import contextlib
import csv
import io
import zipfile

import openpyxl

from awns_opt import InputError, Instance
from awns_opt.formats.reading import parse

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


def opens_or_refuses(data, name, **options):
    """Any error but InputError fails the test."""
    with contextlib.suppress(InputError):
        instance = parse(data, name, **options).instance(agents="1,2", normalize=len(data) % 2 == 0)
        assert Instance(**instance.to_dict()) == instance
