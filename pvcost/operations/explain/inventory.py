"""The basis on which inventory is taken at each end of a period."""

from typing import Any

from pvcost.operations.explain.values import Values


def inventory_basis(values: Values) -> list[dict[str, Any]]:
    """A record for the opening and for the closing inventory, where there is one."""
    ends = [end for end in ("opening", "closing") if values[f"{end}_inventory"] is not None]
    return [_basis(values, end) for end in ends]


def in_words(basis: dict[str, Any]) -> str:
    """One of those records, as a person would say it."""
    is_goods = basis["scope"] == "goods"
    parts = ["finished goods and work in progress" if is_goods else "the total, with raw materials"]
    if basis["is_interpolated"]:
        parts.append("their share interpolated between year ends")
    if basis["converted_from"]:
        parts.append(
            f"converted from {basis['converted_from']} at {basis['period']}'s average rate"
        )
    if basis["unit_cost_period"]:
        allowance = "with the allowance added back" if basis["with_allowance"] else "no allowance"
        parts += [allowance, f"in watts at {basis['unit_cost_period']}'s average cost"]
    else:
        parts.append("as booked, after any write-downs")
    return "; ".join(parts)


def _basis(values: Values, end: str) -> dict[str, Any]:
    is_opening = end == "opening"
    is_converted = is_opening and "currency_changed" in values["flags"]
    return {
        "end": end,
        "period": values["previous_period"] if is_opening else values["period"],
        "scope": "goods" if values["is_split"] else "total",
        "is_interpolated": values[f"is_{end}_interpolated"],
        "converted_from": values["opening_currency"] if is_converted else None,
        "with_allowance": values["uses_allowance"],
        "unit_cost_period": _unit_cost_period(values, end),
    }


def _unit_cost_period(values: Values, end: str) -> str | None:
    """The period at whose average cost the stock is counted in watts; None if it is not."""
    if values.get(f"{end}_inventory_mw") is None:
        return None
    is_earlier = end == "opening" and values["has_earlier_cost"]
    return str(values["previous_period"] if is_earlier else values["period"])
