"""The type of a query's rows, and the kinds of row that both sections and charts read."""

from typing import Any, NoReturn, dataclass_transform, get_type_hints


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Record:
    """A row that cannot be changed. A subclass declares the columns that Python reads.

    The row keeps its other columns for the templates, which fail on a name that it lacks.
    """

    def __init_subclass__(cls) -> None:
        cls._declared = frozenset(get_type_hints(cls))  # type: ignore[attr-defined]

    def __init__(self, **columns: Any) -> None:
        if missing := getattr(self, "_declared", frozenset()) - columns.keys():
            raise TypeError(f"{type(self).__name__} lacks the columns {sorted(missing)}.")
        vars(self).update(columns)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__}.{name} cannot be set: rows are read-only.")
