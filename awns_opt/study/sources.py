"""The instances of a study, as tasks that carry all that a worker needs."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.formats.reading import SUFFIXES
from awns_opt.formats.source import read_bytes
from awns_opt.study.settings import Settings


@dataclass(frozen=True)
class Source:
    """A file's content, a culture to draw from, or else why the file was passed over."""

    name: str
    data: bytes | None = None
    culture: str | None = None
    trouble: tuple[str, str] | None = None


def list_files(given: PathLike | Iterable[PathLike], out: Path | None) -> dict[str, Path]:
    """Every file by a name that is its own and does not depend on where the folder is mounted."""
    found: dict[Path, str] = {}
    for path in map(as_path, [given] if isinstance(given, str) or not isinstance(given, Iterable) else given):
        if path.is_dir():
            inside = [
                file
                for file in sorted(path.rglob("*"))
                if not file.is_dir()
                and not any(part.startswith(".") for part in file.relative_to(path).parts)
                and not (out and file.resolve().is_relative_to(out.resolve()))
            ]
            if not inside:
                raise InputError(f"the folder {path} has no files to study")
            found.update((file.absolute(), file.relative_to(path).as_posix()) for file in inside)
        else:
            found[path.absolute()] = path.name
    uses, seen, files = Counter(found.values()), Counter[str](), {}
    for path, name in found.items():
        seen[name] += 1
        files[printable(name if uses[name] == 1 else f"{seen[name]}:{name}")] = path
    return files


class Sources:
    def __init__(self, files: dict[str, Path], settings: Settings) -> None:
        self.files, self.settings = files, settings

    def __len__(self) -> int:
        return self.settings.count or len(self.files)

    def starting_at(self, start: int) -> Iterator[Source]:
        cultures = self.settings.cultures
        for index in range(start, self.settings.count or 0):
            culture = cultures[index % len(cultures)]
            yield Source(f"generated-{culture}-{index + 1}", culture=culture)
        for name, path in list(self.files.items())[start:]:
            if path.suffix.lower() not in SUFFIXES:
                yield Source(name, trouble=("skipped", f"its name does not end in {', '.join(SUFFIXES)}"))
                continue
            try:
                yield Source(name, read_bytes(path))
            except InputError as error:
                yield Source(name, trouble=("unreadable", str(error)))

    def fingerprint(self) -> str:
        """Changes if a file is added, dropped, renamed or edited."""
        if not self.files:
            return "generated"
        digest = hashlib.sha256()
        for source in self.starting_at(0):
            digest.update(hashlib.sha256(source.name.encode() + b"\0" + (source.data or b"")).digest())
        return f"{len(self.files)} files, sha256 {digest.hexdigest()}"
