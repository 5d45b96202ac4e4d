"""The instances of a study, as tasks that carry all that a worker needs."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from awns_opt.api.compare import named_instances
from awns_opt.core.display.text import printable
from awns_opt.core.errors import InputError
from awns_opt.core.files import PathLike, as_path
from awns_opt.core.instance import Instance, origin_of
from awns_opt.formats.parsing import SUFFIXES
from awns_opt.formats.reading import files_under
from awns_opt.formats.source import read_bytes
from awns_opt.study.settings import Settings


@dataclass(frozen=True)
class Source:
    """A file's content, a culture to draw from, or else why the file was passed over.

    An `Instance` that was given travels as the content of a JSON file.
    """

    name: str
    data: bytes | None = None
    culture: str | None = None
    trouble: tuple[str, str] | None = None
    is_given: bool = False

    @property
    def kind(self) -> str:
        """For the column `source`."""
        return "generated" if self.culture else "given" if self.is_given else "file"


Inputs = Mapping[str, Path | Instance]
"""What to study, under the names that the rows carry."""


def list_inputs(given: object, out: Path | None) -> Inputs:
    """From paths, or from instances. It is empty if instances are to be generated."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping):
        given = list(given)
    if not isinstance(given, Instance | Mapping) and not _has_instance(given):
        return list_files(given, out)  # type: ignore[arg-type]
    if isinstance(given, list) and not all(isinstance(each, Instance) for each in given):
        raise InputError("a study takes files or Instance objects, but not both at once")
    named = named_instances(given)
    inputs = {printable(str(name)): instance for name, instance in named.items()}
    if not inputs or len(inputs) < len(named) or "" in inputs:
        raise InputError("the dict of instances is empty, or has a name that is blank or repeated")
    return inputs


def are_given(inputs: Inputs) -> bool:
    return any(isinstance(each, Instance) for each in inputs.values())


def _has_instance(given: object) -> bool:
    return isinstance(given, list) and any(isinstance(each, Instance) for each in given)


def _as_file(instance: Instance) -> bytes:
    arguments = instance.to_dict()
    # An instance without prices says that nothing is for sale, which a mode would then respect.
    has_no_prices = not any(instance.prices) and all(cost == math.inf for cost in instance.costs)
    if has_no_prices and not origin_of(instance).costs_are_given:
        del arguments["prices"], arguments["costs"]
    return json.dumps({"format": 2 if instance.has_terms else 1} | arguments).encode()


def list_files(given: PathLike | Iterable[PathLike], out: Path | None) -> dict[str, Path]:
    """Every file by a name that is its own and does not depend on where the folder is mounted."""
    found: dict[Path, str] = {}
    for path in map(as_path, [given] if isinstance(given, str) or not isinstance(given, Iterable) else given):
        if path.is_dir():
            inside = [
                file
                for file in files_under(path)
                if not (out and file.resolve().is_relative_to(out.resolve()))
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
    def __init__(self, files: Inputs, settings: Settings) -> None:
        self.files, self.settings = files, settings

    def __len__(self) -> int:
        return self.settings.count or len(self.files)

    @property
    def kind(self) -> str:
        """For the key `source` of the settings."""
        return "given" if are_given(self.files) else "files" if self.files else "generated"

    def starting_at(self, start: int) -> Iterator[Source]:
        cultures = self.settings.cultures
        for index in range(start, self.settings.count or 0):
            culture = cultures[index % len(cultures)]
            yield Source(f"generated-{culture}-{index + 1}", culture=culture)
        for name, path in list(self.files.items())[start:]:
            if isinstance(path, Instance):
                yield Source(name, _as_file(path), is_given=True)
                continue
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
