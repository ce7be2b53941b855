"""Finding and reading the files in `sql/`."""

import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Self

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the folder inside this package; a checkout has it at the top.
SQL_ROOT = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"
_OPTION = re.compile(r"(materialized|severity|key): (\w+\??(?:, *\w+\??)*)")


@dataclass(frozen=True)
class SqlFile:
    """One statement, under a comment that describes it and may hold `name: value` options."""

    name: str
    description: str
    options: dict[str, str]
    statement: str

    @property
    def names(self) -> frozenset[str]:
        """The relations that it reads, if it spells them as pvcost's own files do."""
        return relations_named(self.statement)

    @classmethod
    def read(cls, path: Path) -> Self:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
        header = [line[2:].strip() for line in takewhile(lambda text: text[:2] == "--", lines)]
        options = [match for line in header if (match := _OPTION.fullmatch(line))]
        prose = [line for line in header if line and not _OPTION.fullmatch(line)]
        return cls(
            name=path.stem,
            description=" ".join(prose),
            options={match[1]: match[2] for match in options},
            statement="\n".join(lines[len(header) :]).strip(),
        )


def relations_named(statement: str) -> frozenset[str]:
    code = re.sub(r"--.*|'[^'\n]* [^'\n]*'", "", statement)
    name = r"(?:from|join|rolled_up\(')\s*((?:raw|meta|staging|mart|results)\.\w+)"
    return frozenset(re.findall(name, code))


def sql_files(folder: str) -> list[SqlFile]:
    return [SqlFile.read(path) for path in sorted((SQL_ROOT / folder).glob("*.sql"))]
