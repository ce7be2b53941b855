"""What is public, and what its docstrings say: for the reference page, and for its test.

Docstrings are NumPy's, without types. A field is described by a string under it.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from dataclasses import MISSING, Field, dataclass, is_dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, get_args

import pvcost
from pvcost import models
from pvcost.display import Readable

PACKAGES = (pvcost, models, models.systems)
SECTIONS = ("Parameters", "Returns", "Raises", "Notes", "References")


@dataclass(frozen=True)
class Attribute:
    name: str
    annotation: str
    default: str | None
    description: str


def exported() -> dict[Any, str]:
    """Each function and class in an `__all__`, with the package to import it from."""
    return {
        item: package.__name__
        for package in PACKAGES
        for name in package.__all__
        if callable(item := getattr(package, name))
    }


def public() -> list[Any]:
    """What is exported, and every result that it hands back, however deep."""
    found = list(exported())
    for item in found:
        for each in _handed_back(item):
            if each not in found:
                found.append(each)
    return found


def _handed_back(item: Any) -> Iterator[Any]:
    if inspect.isclass(item):
        hints = [*inspect.get_annotations(item).values(), *item.__bases__]
        functions = [*methods(item), *_properties(item).values()]
    else:
        hints, functions = [], [item]
    hints += [inspect.get_annotations(function).get("return") for function in functions]
    for hint in hints:
        hints += get_args(hint)
        if is_dataclass(hint) or (inspect.isclass(hint) and Readable in hint.__mro__[1:]):
            yield hint


def methods(cls: type) -> list[Any]:
    members = (getattr(cls, name) for name in vars(cls) if not name.startswith("_"))
    return [each for each in members if inspect.isfunction(each) or inspect.ismethod(each)]


def _properties(cls: type) -> dict[str, Any]:
    return {
        name: member.fget if isinstance(member, property) else member.func
        for name, member in vars(cls).items()
        if isinstance(member, property | cached_property) and not name.startswith("_")
    }


def attributes(cls: Any) -> Iterator[Attribute]:
    """The class's own fields, then its properties."""
    for node, after in pairwise([*definition(cls).body, None]):
        if isinstance(node, ast.AnnAssign) and (name := ast.unparse(node.target))[0] != "_":
            text = getattr(after.value, "value", "") if isinstance(after, ast.Expr) else ""
            default = _default(cls.__dataclass_fields__[name])
            yield Attribute(name, written(node.annotation), default, " ".join(text.split()))
    for name, getter in _properties(cls).items():
        yield Attribute(name, returned(getter), None, " ".join(docstring(getter).split()))


def _default(field: Field[Any]) -> str | None:
    value = field.default if field.default_factory is MISSING else field.default_factory()
    return None if value is MISSING else repr(value)


@cache
def definition(item: Any) -> Any:
    """From the source, which has the annotations as written and no docstring that Python made."""
    return ast.parse(textwrap.dedent(inspect.getsource(item))).body[0]


def written(annotation: ast.expr | None) -> str:
    """Without the quotes of a forward reference."""
    text = ast.unparse(annotation) if annotation else ""
    return text if "Literal" in text else text.replace("'", "")


def returned(function: Any) -> str:
    return written(definition(function).returns)


def parameters(function: Any) -> dict[str, str]:
    """Each one's annotation, in order, by its name with any stars."""
    given = definition(function).args
    starred = {given.vararg: "*", given.kwarg: "**"}
    every = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg]
    return {
        starred.get(each, "") + each.arg: written(each.annotation)
        for each in every
        if each and each.arg not in ("self", "cls")
    }


def docstring(item: Any) -> str:
    return ast.get_docstring(definition(item)) or ""


def sections(item: Any) -> dict[str, str]:
    """By heading. What comes before the first is under the empty one."""
    parts = ["", *re.split(r"(?m)^(.+)\n-{3,}$", docstring(item))]
    return {title: text.strip("\n") for title, text in zip(parts[::2], parts[1::2], strict=True)}


def entries(section: str) -> list[tuple[str, str]]:
    """Each line at the margin, with what is indented under it."""
    found = re.findall(r"(?m)^(\S.*)((?:\n+ .*)*)", section)
    return [(head, " ".join(body.split())) for head, body in found]
