"""All that a program may rely on, one line a thing. A release may add lines, and never lose one."""

import ast
import dataclasses
import inspect
import json
import re
import typing
from pathlib import Path

import typer.main
from pydantic import BaseModel

import pvcost
import pvcost.models
import reports
from pvcost.cli import app
from tests.support.commands import pvcost_command
from tests.support.server import Answer, web_server
from warehouse.settings import Settings

_PUBLIC_MODULES = (pvcost, pvcost.models, pvcost.models.systems)
_PROJECT = ("pvcost", "etl", "reports", "warehouse")
_PLAIN = (type(None), bool, int, float, str, tuple)


def interface(home):
    """`home` has had a run. It is written to."""
    parts = (_python(), _commands(), _settings(), _templates(), _sql(home), _json(home))
    return {line for part in parts for line in part}


def _python():
    returned = {}
    for module in _PUBLIC_MODULES:
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            yield f"python {path}"
            if not inspect.ismodule(thing) and hasattr(thing, "__qualname__"):
                yield from _definition(thing)
                yield from _call(path, thing)
                yield from _members(path, thing) if inspect.isclass(thing) else ()
                _gather_returned(thing, returned)
    for name, kind in returned.items():
        yield from _definition(kind)
        yield from _members(f"returned {name}", kind)


def _definition(thing):
    """Under `pvcost/`, a name can be imported from the module that defines it."""
    if thing.__module__.startswith("pvcost."):
        yield f"import {thing.__module__}.{thing.__qualname__}"


def _call(path, thing):
    if inspect.isclass(thing) and issubclass(thing, Exception):
        bases = (base.__name__ for base in thing.__mro__[1:-2])
        yield from (f"python {path} is a {base}" for base in bases)
        return
    parameters = list(inspect.signature(thing).parameters.values())
    # Listed whole, so that a new parameter without a default changes the line.
    single = [each for each in parameters if not each.kind.name.startswith("VAR_")]
    needed = [each.name for each in single if each.default is each.empty]
    yield f"python {path} needs ({', '.join(needed)})"
    for position, each in enumerate(parameters):
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD, each.VAR_POSITIONAL):
            yield f"python {path} takes {each.name} at {position}"
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            default = repr(each.default) if isinstance(each.default, _PLAIN) else ""
            yield f"python {path} takes {each.name}={default}"


def _members(path, kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    for name in {field.name for field in fields} | set(_own_attributes(kind)):
        yield f"python {path}.{name}"
        if _is_function(method := getattr(kind, name, None)):
            yield from _call(f"{path}.{name}", method)


def _own_attributes(kind):
    for base in filter(_is_ours, kind.__mro__):
        names = [*vars(base), *vars(base).get("__annotations__", ())]
        yield from (name for name in names if not name.startswith("_"))


def _is_function(thing):
    return inspect.isfunction(thing) or inspect.ismethod(thing)


def _is_ours(kind):
    return inspect.isclass(kind) and kind.__module__.partition(".")[0] in _PROJECT


def _gather_returned(thing, found):
    """The project's classes that can be reached from what `thing` returns or holds."""
    if inspect.isclass(thing):
        hints = list(_hints(thing).values())
        for name in _own_attributes(thing):
            member = getattr(thing, name, None)
            member = getattr(member, "fget", getattr(member, "func", member))
            hints += [_hints(member).get("return")] if _is_function(member) else []
    else:
        hints = [_hints(thing).get("return")]
    while hints:
        hint = hints.pop()
        hints += typing.get_args(hint)
        if _is_ours(hint) and hint.__name__ not in found:
            found[hint.__name__] = hint
            _gather_returned(hint, found)


def _hints(thing):
    """With the names that its module imports for the type checker alone."""
    names = {}
    for node in ast.parse(inspect.getsource(inspect.getmodule(thing))).body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            exec(ast.unparse(node.body), names)
    return typing.get_type_hints(thing, localns=names)


def _commands():
    group = typer.main.get_command(app)
    for name, command in {"": group, **group.commands}.items():
        prefix = f"command pvcost {name}".strip()
        yield f"{prefix} needs {sum(each.required for each in command.params)}"
        hints = typing.get_type_hints(inspect.unwrap(command.callback))
        for each in command.params:
            is_argument = not each.opts[0].startswith("-")
            for flag in ["ARGUMENT"] if is_argument else [*each.opts, *each.secondary_opts]:
                yield f"{prefix} {flag}{'' if is_argument or each.is_flag else ' VALUE'}"
                yield from (f"{prefix} {flag} {word}" for word in _choices(hints.get(each.name)))


def _choices(hint):
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [choice for inner in typing.get_args(hint) for choice in _choices(inner)]


def _settings(section=Settings, prefix=""):
    for name, field in section.model_fields.items():
        yield f"setting {prefix}{name}"
        hints = [(field.annotation, "")]
        while hints:
            hint, key = hints.pop()
            origin, arguments = typing.get_origin(hint), typing.get_args(hint)
            if origin is typing.Literal:
                yield from (f"setting {prefix}{name} = {choice}" for choice in arguments)
            elif inspect.isclass(hint) and issubclass(hint, BaseModel):
                needed = [each for each, inner in hint.model_fields.items() if inner.is_required()]
                yield f"setting {prefix}{name}{key} needs ({', '.join(needed)})"
                yield from _settings(hint, f"{prefix}{name}{key}.")
            else:
                hints += [(each, ".*" if origin is dict else key) for each in arguments]


def _templates():
    folder = Path(reports.__file__).with_name("templates")
    for path in folder.rglob("*.*"):
        name = path.relative_to(folder).as_posix()
        yield f"template {name}"
        for kind, part in re.findall(r"{%-? (block|macro) (\w+)", path.read_text(encoding="utf-8")):
            yield f"template {name} {kind} {part}"


def _sql(home):
    columns = """
        select format('column {}.{}.{} {}', schema_name, table_name, column_name, data_type)
        from duckdb_columns() where schema_name in ('mart', 'results', 'meta')
        union all
        select format('macro {}({})', function_name, array_to_string(parameters, ', '))
        from duckdb_functions() where function_name in ('deflate', 'convert_currency')
    """
    with pvcost.connect(home) as connection:
        return [line for (line,) in connection.sql(columns).fetchall()]


def _json(home):
    curve = home / "simulated_curve.csv"
    rows = (f"{2000 + n},{(9 + n % 3) * 0.8**n},{2**n},{5 + n * n % 7}" for n in range(13))
    curve.write_text("\n".join(["year,price,cumulative volume,steel", *rows]))
    commands = {
        "fit": ["fit", curve, "--driver", "steel"],
        "hindcast": ["hindcast", curve],
        "explain": ["explain", "SIMCO", "2023", "--home", home],
        "status": ["status", "--home", home],
    }
    documents = {"webhook": _fail_a_run_and_a_job(home)}
    for name, arguments in commands.items():
        documents[name] = pvcost_command(*arguments, "--format", "json").stdout
    for name in ("reports/latest/summary.json", "exports/latest/datapackage.json"):
        documents[name] = (home / name).read_text(encoding="utf-8")
    for name in ("jobs.jsonl", "failures.jsonl"):
        documents[name] = (home / name).read_text(encoding="utf-8").splitlines()[-1]
    for name, text in documents.items():
        yield from (f"json {name} {key}" for key in _keys(json.loads(text)))
    files = (path.relative_to(home) for path in (home / "exports" / "latest").glob("*/*"))
    yield from (f"file {path.as_posix()}" for path in files if "custom_" not in path.name)


def _fail_a_run_and_a_job(home):
    """So that the lists of jobs, downloads and failures have a row. Returns the webhook's body."""
    (home / "pvcost.toml").write_text("not TOML")
    pvcost_command("run", "--home", home)
    with web_server() as server:
        server.answers["hook"] = [Answer()]
        (home / "pvcost.toml").write_text(
            f'[sources]\nrefresh = ["ember"]\nember_url = "{server.url}/gone.csv"\n'
            '[schedule.jobs.fetch]\ncron = "@daily"\ncommand = "refresh"\nretries = 0\n'
        )
        webhook = {"PVCOST_WEBHOOK_URL": f"{server.url}/hook"}
        pvcost_command("schedule", "--once", "fetch", "--home", home, env=webhook)
        return server.requests[-1].body


def _keys(value, path=""):
    if isinstance(value, list):
        for entry in value:
            yield from _keys(entry, f"{path}[]")
    elif isinstance(value, dict) and not path.endswith((".settings", ".fallbacks")):
        for key, entry in value.items():
            yield f"{path}.{key}"
            yield from _keys(entry, f"{path}.{key}")
