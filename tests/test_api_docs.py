"""Every public name explains itself, and the reference page leads to each."""

import inspect
import re
from dataclasses import dataclass
from functools import cached_property

import pytest

from docs import api_reference
from docs import public_api as api
from pvcost import models


def faults(item):
    name, sections = item.__qualname__, api.sections(item)
    if not sections[""]:
        yield f"{name} has no summary"
    for title in sections.keys() - {"", *api.SECTIONS}:
        yield f"{name} has an unknown section, {title}"
    for title in ("Parameters", "Returns", "Raises"):
        for entry, description in api.entries(sections.get(title, "")):
            if not description:
                yield f"{name} does not describe {entry}"
    if inspect.isclass(item):
        for attribute in api.attributes(item):
            if not attribute.description:
                yield f"{name} does not describe {attribute.name}"
        for method in api.methods(item):
            yield from faults(method)
        return
    listed = [entry for entry, _ in api.entries(sections.get("Parameters", ""))]
    if listed != (taken := list(api.parameters(item))):
        yield f"{name} lists {listed} but takes {taken}"
    if api.returned(item) != "None" and not sections.get("Returns"):
        yield f"{name} does not say what it returns"


@pytest.mark.parametrize("item", api.public(), ids=lambda item: item.__name__)
def test_a_public_name_explains_itself(item):
    assert list(faults(item)) == []


@dataclass
class Careless:
    described: int
    """In MW."""
    bare: int

    @cached_property
    def derived(self) -> int: ...

    @classmethod
    def silent(cls) -> None: ...

    def misnamed(self, price, *rest) -> None:
        """Summary.

        Parameters
        ----------
        cost
            In USD/W.
        *rest
        """

    def omitted(self, *, price) -> float:
        """Summary.

        Return
        ------
        price
            In USD/W.
        """


def careless() -> list[Careless | None]: ...


def test_each_kind_of_fault_is_found():
    assert list(faults(Careless)) == [
        "Careless has no summary",
        "Careless does not describe bare",
        "Careless does not describe derived",
        "Careless.silent has no summary",
        "Careless.misnamed does not describe *rest",
        "Careless.misnamed lists ['cost', '*rest'] but takes ['price', '*rest']",
        "Careless.omitted has an unknown section, Return",
        "Careless.omitted lists [] but takes ['price']",
        "Careless.omitted does not say what it returns",
    ]


def test_a_new_export_is_public_and_so_is_what_it_returns(monkeypatch):
    monkeypatch.setattr(models, "careless", careless, raising=False)
    monkeypatch.setattr(models, "__all__", [*models.__all__, "careless"])
    assert {careless, Careless} <= set(api.public())


def test_each_link_within_the_page_leads_to_one_heading():
    page = "\n".join(api_reference.reference())
    headings = re.findall(r"(?m)^#+ (.+)", page)
    anchors = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
    assert len(anchors) == len(set(anchors)) > len(api.public())
    assert set(re.findall(r"\]\(#(.+?)\)", page)) <= set(anchors)
