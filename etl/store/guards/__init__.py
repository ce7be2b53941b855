"""The rules that a file's figures must pass before they are stored, whichever reader gave them."""

from etl.store.guards import benchmarks, indexes, names, orders, rates, scale, zeros
from etl.store.on_record import Arrival

# Names come first, since the other rules look figures up by them.
_OF_NAMES = (names.refuse_near_firms, names.refuse_near_regions)
_OF_FIGURES = (
    zeros.refuse_only_missing_values,
    rates.refuse_another_countrys_currency,
    rates.refuse_rates_that_do_not_fit,
    indexes.refuse_unlinked_indexes,
    scale.refuse_wrong_scale,
    scale.refuse_records_of_wrong_scale,
    orders.refuse_orders_of_wrong_scale,
    benchmarks.refuse_displacing,
)


def guard(arrival: Arrival) -> None:
    """Raise the first rule's `InputError`. `--force` lifts the rules of figures, not of names."""
    for rule in _OF_NAMES if arrival.context.options.force else (*_OF_NAMES, *_OF_FIGURES):
        rule(arrival)
