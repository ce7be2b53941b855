"""Not fitting again what has not changed.

An analysis knows only what its queries answer and the settings that it reads. Both are noted as it
runs, and kept with its result. A later run asks the same questions, and takes that result if every
answer is the same to the last bit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeVar, cast

from warehouse.files.cache import Cache, digest
from warehouse.history.results import ResultTables
from warehouse.queries import Connection
from warehouse.schema.sql_files import relations_named
from warehouse.settings import Settings

T = TypeVar("T")
_SLOW_TO_PLAN = 3000
"""In letters. Such a query is made of whole marts' files, as a what-if is."""
KEPT = 3
"""How many results each analysis keeps: enough for the main run and two scenarios."""
_LONG_QUERIES = "answers to long queries"
_LONG_QUERIES_A_RUN = 50


@dataclass
class Grounds:
    """What an analysis has read."""

    queries: list[tuple[str, Sequence[Any], str, str]] = field(default_factory=list)
    """Each has its SQL, its parameters, the method that fetched it, and its answer's hash."""
    settings: dict[str, str] = field(default_factory=dict)
    """The hash of each section."""

    def hold(
        self, connection: Connection, settings: Settings, answers: dict[str, str] | None = None
    ) -> bool:
        """Ask each question again, unless `answers` has it from a moment ago."""
        if any(digest(getattr(settings, name)) != then for name, then in self.settings.items()):
            return False
        answers = {} if answers is None else answers
        for query, parameters, method, then in self.queries:
            if (question := repr([query, parameters, method])) not in answers:
                answers[question] = _fetched(connection.execute(query, parameters), method)[1]
            if answers[question] != then:
                return False
        return True

    def watch(
        self,
        read: Callable[[Connection, Settings], T],
        connection: Connection,
        settings: Settings,
        cache: Cache | None = None,
    ) -> T:
        """Call a function, and note all that it reads. A cache may answer its long queries."""
        watched = _WatchedConnection(connection, self, cache), _WatchedSettings(settings, self)
        return read(cast(Connection, watched[0]), cast(Settings, watched[1]))


def _fetched(result: Connection, method: str) -> tuple[Any, str]:
    """Fetch an answer and hash it, without the run's number, which is new in every run."""
    names = [column[0] for column in result.description]
    answer = getattr(result, method)()
    if method == "df":
        columns = answer.drop(columns="run_id", errors="ignore")
        return answer, digest([columns.dtypes.to_dict(), columns.to_dict("list")])
    rows = answer if method == "fetchall" else filter(None, [answer])
    if "run_id" in names:
        at = names.index("run_id")
        rows = [row[:at] + row[at + 1 :] for row in rows]
    return answer, digest([names, list(rows)])


@dataclass(frozen=True)
class _WatchedConnection:
    """It has no other method than `execute`, so that nothing can be read unseen."""

    connection: Connection
    grounds: Grounds
    cache: Cache | None
    hashes_of_relations: dict[str, str] = field(default_factory=dict)

    def execute(self, query: str, parameters: Sequence[Any] = ()) -> Any:
        if len(query) > _SLOW_TO_PLAN:
            return self._answer_to_long(query, parameters)
        return _WatchedResult(
            self.connection.execute(query, parameters), query, parameters, self.grounds
        )

    def _answer_to_long(self, query: str, parameters: Sequence[Any]) -> "_Answer":
        """Such an answer follows from the relations that are named, which are quicker to read."""
        key = digest([query, parameters, *map(self._hash_of, sorted(relations_named(query)))])
        if self.cache and (kept := self.cache.get(_LONG_QUERIES, key)):
            return _Answer(*kept)
        result = self.connection.execute(query, parameters)
        names, rows = [column[0] for column in result.description], result.fetchall()
        survives_json = all(isinstance(cell, str | int | float | None) for cell in chain(*rows))
        if self.cache and survives_json:
            self.cache.put(_LONG_QUERIES, key, [names, rows], KEPT * _LONG_QUERIES_A_RUN)
        return _Answer(names, rows)

    def _hash_of(self, relation: str) -> str:
        if relation not in self.hashes_of_relations:
            query = f"from {relation} order by all"
            hashed = _fetched(self.connection.execute(query), "fetchall")[1]
            self.grounds.queries.append((query, (), "fetchall", hashed))
            self.hashes_of_relations[relation] = hashed
        return self.hashes_of_relations[relation]


@dataclass(frozen=True)
class _Answer:
    """This stands for a query's result once its rows have been fetched."""

    names: list[str]
    rows: Sequence[Sequence[Any]]

    @property
    def description(self) -> list[tuple[str]]:
        return [(name,) for name in self.names]

    def fetchall(self) -> list[tuple[Any, ...]]:
        return [tuple(row) for row in self.rows]

    def fetchone(self) -> tuple[Any, ...] | None:
        return next(iter(self.fetchall()), None)


@dataclass(frozen=True)
class _WatchedResult:
    result: Connection
    query: str
    parameters: Sequence[Any]
    grounds: Grounds

    @property
    def description(self) -> Any:
        return self.result.description

    def fetchall(self) -> Any:
        return self._noted("fetchall")

    def fetchone(self) -> Any:
        return self._noted("fetchone")

    def df(self) -> Any:
        return self._noted("df")

    def _noted(self, method: str) -> Any:
        answer, hashed = _fetched(self.result, method)
        if (question := (self.query, self.parameters, method, hashed)) not in self.grounds.queries:
            self.grounds.queries.append(question)
        return answer


@dataclass(frozen=True)
class _WatchedSettings:
    _settings: Settings
    _grounds: Grounds

    def __getattr__(self, name: str) -> Any:
        section = getattr(self._settings, name)
        self._grounds.settings[name] = digest(section)
        return section


def recall(
    cache: Cache, name: str, connection: Connection, settings: Settings
) -> ResultTables | None:
    """Give a kept result of an analysis whose grounds still hold."""
    key = standing_key(cache, name, connection, settings)
    return cast(ResultTables | None, key and cache.get(f"{name}/results", key))


def standing_key(cache: Cache, name: str, connection: Connection, settings: Settings) -> str | None:
    """Find the key of such a result, without reading the result."""
    answers: dict[str, str] = {}
    for key in cache.keys(f"{name}/grounds"):
        grounds = cache.get(f"{name}/grounds", key)
        if grounds and Grounds(**grounds).hold(connection, settings, answers):
            return key
    return None


def keep(cache: Cache, name: str, grounds: Grounds, tables: ResultTables) -> None:
    key = digest(grounds)
    cache.put(f"{name}/results", key, tables, KEPT)
    cache.put(f"{name}/grounds", key, vars(grounds), KEPT)
