"""A zipped workbook: its limits, its XML parts, and its values."""

import io
import zipfile
from collections.abc import Callable
from functools import cached_property
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from awns_opt.core.errors import InputError
from awns_opt.formats.source import MAX_BYTES
from awns_opt.formats.table.cells.grid import past_the_limit
from awns_opt.formats.workbook.worksheet import SheetValues

_MOST_TAGS = 4_000_000
_MOST_OTHER_TAGS = 500_000
_LARGE_PARTS = ("worksheets/", "sharedstrings", "content.xml")

Attributes = dict[str, str]


class Archive:
    """The zip file of an .xlsx or .ods workbook. One that would unpack to too much is refused."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        # calamine finds a part in any letter case, so two that differ only in that would escape the limits.
        self._parts = {entry.filename.replace("\\", "/").lower(): entry for entry in self._zip.infolist()}
        if len(self._parts) < len(self._zip.infolist()):
            raise zipfile.BadZipFile
        self._require_small()

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def scan(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Stream an XML part, with a call at each start tag, end tag and piece of text.

        Tags come with whatever prefix the file gives them.
        """

        def refuse_entities(*_: object) -> None:
            raise expat.ExpatError

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = refuse_entities
        with self._zip.open(self._parts[part.lower()]) as file:
            parser.ParseFile(file)

    def values(self, title: str) -> SheetValues:
        """The values of the sheet with this title."""
        values: SheetValues = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return values

    @cached_property
    def _book(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(io.BytesIO(self._data))

    def _require_small(self) -> None:
        # zipfile never reads past the size that an entry declares, and fails if its checksum then differs.
        if sum(entry.file_size for entry in self._parts.values()) > MAX_BYTES:
            raise past_the_limit(f"it unpacks to more than {MAX_BYTES // 2**20} MB")
        tags = 0
        for name, entry in self._parts.items():
            if name.endswith((".xml", ".rels")):
                with self._zip.open(entry) as part:
                    count = sum(block.count(b"<") for block in iter(lambda: part.read(1 << 20), b""))
                tags += count
                may_be_large = any(piece in name for piece in _LARGE_PARTS)
                if tags > _MOST_TAGS or (count > _MOST_OTHER_TAGS and not may_be_large):
                    raise InputError("it has too many cells or styles; save the table alone, or as CSV")


def local_name(name: str) -> str:
    """A tag or attribute without its prefix."""
    return name.rpartition(":")[2]


def is_on(attribute: str | None) -> bool:
    """Whether an XML attribute says true."""
    return attribute in ("1", "true")
