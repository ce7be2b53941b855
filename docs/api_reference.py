"""The API reference, from the docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

from docs import public_api as api

# The heading of each folder of `pvcost.models`, in order.
_MODELS = {
    "forecasting": "Forecasts",
    "curves": "Experience curves",
    "hindcasting": "Hindcasts",
    "firms": "Costs across firms",
    "systems": "Simultaneous equations",
    "core": "What the models share",
}
_INTRODUCTION = """\
# Python API

The functions of `pvcost` work on a home folder, or on one table. Those of `pvcost.models` and
`pvcost.models.systems` take arrays and need no warehouse. [Methods](methods.md) has their results
beside the papers'.

The models convert no units and deflate no prices: give real prices, and keep to one unit of price
and one of experience from fit to forecast. Logs are natural. `Floats` is a NumPy array of floats,
and `HomeLike` and `PathLike` are a path, as text or a `Path`, or None. A class that you make
yourself takes its fields as arguments.

```python
from pvcost.models import Series, fit_adaptive

mw, usd_per_w = [10, 22, 41, 90, 170, 350], [5.0, 4.1, 3.1, 2.6, 2.0, 1.6]  # Made-up figures.
fit = fit_adaptive(Series.of(mw, usd_per_w, time=range(2019, 2025)))
forecast = fit.forecast(usd_per_w[-1], mw[-1], future_experience=[600, 1000])
print(forecast.median, forecast.band(0.9))
```
"""


def reference() -> Iterator[str]:
    topics = _topics()
    yield _INTRODUCTION
    yield "| Topic | Names |\n| --- | --- |"
    for topic, items in topics.items():
        yield f"| [{topic}](#{_anchor(topic)}) | {', '.join(map(_link, items))} |"
    targets = {
        each.__qualname__: each
        for item in api.public()
        for each in [item, *(api.methods(item) if inspect.isclass(item) else [])]
    }
    for topic, items in topics.items():
        yield f"\n## {topic}"
        for item in items:
            for block in _class(item) if inspect.isclass(item) else _function(item, "###"):
                yield "\n" + _linked(block, targets)


def _topics() -> dict[str, list[Any]]:
    left = sorted(api.public(), key=inspect.isclass)
    rest = [item for item in left if not item.__module__.startswith("pvcost.models.")]
    topics = {
        "The warehouse and any table": [item for item in rest if item in api.exported()],
        "What they return": [item for item in rest if item not in api.exported()],
    }
    left.sort(
        key=lambda item: (item.__module__, inspect.isclass(item), inspect.getsourcelines(item)[1])
    )
    for folder, topic in _MODELS.items():
        prefix = f"pvcost.models.{folder}."
        topics[topic] = [item for item in left if item.__module__.startswith(prefix)]
    if lost := {item.__module__ for item in set(left).difference(*topics.values())}:
        raise LookupError(f"Give {', '.join(sorted(lost))} a topic in docs/api_reference.py.")
    return topics


def _class(cls: type) -> Iterator[str]:
    yield f"### {_heading(cls)}"
    summary, *others = _sections(cls)
    yield summary
    facts = [f"Import it from `{package}`."] if (package := api.exported().get(cls)) else []
    bases = [base for base in cls.__bases__ if base not in (object, api.Readable)]
    facts += [f"It extends `{base.__name__}`." for base in bases]
    if facts:
        yield " ".join(facts)
    if attributes := list(api.attributes(cls)):
        yield "\n".join(
            _item(each.name, each.description, each.annotation, each.default) for each in attributes
        )
    yield from others
    for method in api.methods(cls):
        yield from _function(method, "####")


def _function(function: Any, level: str) -> Iterator[str]:
    yield f"{level} {_heading(function)}"
    yield f"```text\n{_signature(function)}\n```"
    yield from _sections(function)


def _signature(function: Any) -> str:
    """Without the parameters' types, which the list under it has."""
    shown: list[str] = []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.KEYWORD_ONLY and not any(text[0] == "*" for text in shown):
            shown.append("*")
        if each.name != "self":
            # A dataclass as a default would spell out every field.
            shown.append(
                re.sub(r"=(\w+)\(.+\)", r"=\1()", str(each.replace(annotation=each.empty)))
            )
    name = ".".join(filter(None, [api.exported().get(function), function.__qualname__]))
    listed, returned = ", ".join(shown), api.returned(function)
    if len(name + listed + returned) > 90:
        listed = f"\n    {listed}\n"
    return f"{name}({listed}) -> {returned}"


def _sections(item: Any) -> Iterator[str]:
    for title, text in api.sections(item).items():
        if title in ("", "Notes"):
            prose = "\n\n".join(map(_paragraph, text.split("\n\n")))
            yield f"**Notes.** {prose}" if title else prose
        elif title == "References":
            cited = (f"- {head} {rest}".rstrip() for head, rest in api.entries(text))
            yield "\n".join(["**References**\n", *cited])
        else:
            types = api.parameters(item) if title == "Parameters" else {}
            lines = (_item(name, about, types.get(name)) for name, about in api.entries(text))
            yield "\n".join([f"**{title}**\n", *lines])


def _paragraph(text: str) -> str:
    """An indented one is a formula."""
    if text.startswith(" "):
        return f"```text\n{textwrap.dedent(text)}\n```"
    return " ".join(text.split())


def _item(name: str, about: str, annotation: str | None, default: str | None = None) -> str:
    details = [annotation and f"`{annotation}`", default and f"default `{default}`"]
    shown = f" ({', '.join(filter(None, details))})" if annotation else ""
    label = name.replace("*", r"\*")
    return f"- **{label}**{shown}: {about}"


def _linked(block: str, targets: dict[str, Any]) -> str:
    def link(span: re.Match[str]) -> str:
        return _link(targets[span[1]]) if span[1] in targets else span[0]

    return re.sub(r"`([^`\n]+)`", link, block)


def _link(item: Any) -> str:
    return f"[`{item.__qualname__}`](#{_anchor(_heading(item))})"


def _heading(item: Any) -> str:
    """It keeps apart the anchors of `score` and `Score`, and of the two `hindcast`."""
    if inspect.isclass(item):
        return f"class {item.__name__}"
    is_twin = api.exported().get(item) == "pvcost" and hasattr(api.models, item.__name__)
    return f"{'pvcost.' * is_twin}{item.__qualname__}"


def _anchor(heading: str) -> str:
    return heading.lower().replace(" ", "-").replace(".", "")
