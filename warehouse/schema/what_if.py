"""A mart as it would be if some columns above it were different, without changing anything."""

import re
from collections.abc import Mapping, Set

from warehouse.schema.build import relations

CAPACITY_COST_STEPS = frozenset(
    {
        "staging.efficiency",
        "staging.equipment_evidence",
        "staging.equipment_path",
        "staging.equipment_charges",
        "mart.firm_capacity_investment",
        "mart.capacity_costs",
        "mart.firm_costs",
        "staging.industry_firms",
    }
)
"""These are all the relations that an assumption about capacity moves on its way to the ESP."""


def what_if(target: str, replacements: Mapping[str, str], through: Set[str] | None = None) -> str:
    """A query for `target`. `replacements` gives relations a `select * replace (...)` list.

    Each relation between those and the target is computed again as a CTE, from its own file; or to
    save time, only those in `through`, where no other depends on the replaced columns.
    """
    needed = {target}
    for relation in reversed(relations()):
        if relation.name in needed:
            needed |= relation.reads
    if through is not None:
        needed = {target, *through}

    ctes: dict[str, str] = {}
    for relation in relations():
        if relation.name in replacements:
            ctes[relation.name] = (
                f"select * replace ({replacements[relation.name]}) from {relation.name}"
            )
        elif relation.name in needed and relation.reads & ctes.keys():
            ctes[relation.name] = re.sub(
                r"\b(?:staging|mart)\.(\w+)",
                lambda name: name[1] if name[0] in ctes else name[0],
                relation.file.statement,
            )
    definitions = (f"{name.partition('.')[2]} as ({query}\n)" for name, query in ctes.items())
    return f"with {', '.join(definitions)} from {target.partition('.')[2]}"
