"""Runs that do not work out again what an earlier test has worked out.

An analysis, or a section of the report, depends only on the answers to its queries and on the
settings that it reads. Those are recorded with its result. A later call asks the same questions of
its own warehouse, and takes the result only if every answer is the same to the last bit; otherwise
the real function runs. Loading, building, checking, storing, exporting, printing and publishing
always run. The records last for one session of pytest, and its workers share them.
"""

import hashlib
import pickle
import re
import uuid

from pvcost.analyses import ANALYSES
from pvcost.analyses.costs import sensitivity
from reports.edition import Edition
from reports.sections import SECTIONS


def remember_analyses(monkeypatch, folder):
    for name, analyse in ANALYSES.items():
        monkeypatch.setitem(ANALYSES, name, remembered(analyse, folder / "analyses" / name))
    what_ifs = remembered(sensitivity.esp_sensitivity, folder / "sensitivity", _relations_read)
    monkeypatch.setattr(sensitivity, "esp_sensitivity", what_ifs)


def remember_sections(monkeypatch, folder):
    for name, section in SECTIONS.items():
        monkeypatch.setitem(SECTIONS, name, _of_edition(section, folder / "sections" / name))


def _of_edition(section, folder):
    def call(edition):
        def write(connection, settings):
            return section(Edition(connection, edition.day, settings, connection))

        return remembered(write, folder / str(edition.day))(edition.connection, edition.settings)

    return call


def remembered(function, folder, simplified=list):
    """`function` takes a connection, and perhaps the settings."""

    def call(connection, *settings):
        answers = {}

        def answer(question):
            if (key := repr(question)) not in answers:
                answers[key] = _answer(question, connection, *settings)
            return answers[key]

        for path in folder.glob("*.pickle"):
            with path.open("rb") as record:
                if all(answer(question) == then for question, then in pickle.load(record)):
                    return pickle.load(record)

        asked = []
        spies = [_SettingsSpy(each, asked) for each in settings]
        result = function(_ConnectionSpy(connection, asked), *spies)
        grounds = [(question, answer(question)) for question in simplified(asked)]
        folder.mkdir(parents=True, exist_ok=True)
        draft = folder / uuid.uuid4().hex
        draft.write_bytes(pickle.dumps(grounds) + pickle.dumps(result))
        draft.rename(draft.with_suffix(".pickle"))
        return result

    return call


def _answer(question, connection, settings=None):
    if isinstance(question, str):
        found = getattr(settings, question)
    else:
        result = connection.execute(*question)
        found = [column[0] for column in result.description], result.fetchall()
    return hashlib.sha256(repr(found).encode()).digest()


def _relations_read(questions):
    """For queries that are slow themselves: every row of each relation that they name."""
    text = " ".join(query for query, _ in questions)
    names = re.findall(r"\b(?:raw|meta|staging|mart|results)\.\w+", text)
    return [(f"from {name} order by all", ()) for name in sorted(set(names))]


class _ConnectionSpy:
    """It has no other method, so that nothing can be read unrecorded."""

    def __init__(self, connection, asked):
        self._connection, self._asked = connection, asked

    def execute(self, query, parameters=()):
        self._asked.append((query, parameters))
        return self._connection.execute(query, parameters)

    def sql(self, query, params=None):
        self._asked.append((query, params or ()))
        return self._connection.sql(query, params=params)


class _SettingsSpy:
    def __init__(self, settings, asked):
        self._settings, self._asked = settings, asked

    def __getattr__(self, section):
        self._asked.append(section)
        return getattr(self._settings, section)
