"""An order's price must be of the market's magnitude, or its unit is wrong."""

from etl.errors import Ask, InputError
from etl.store.on_record import Arrival, Point, Timeline
from etl.tidy.batch import MARKET, PURCHASES

_TIMES_OFF = 10


def refuse_orders_of_wrong_scale(arrival: Arrival) -> None:
    """Refuse a price that is far from every market's, as one in cents or for a whole module is."""
    if not (orders := arrival.records(PURCHASES)):
        return
    regions = arrival.on_record.by_owner(MARKET, "module_price").values()
    market = Timeline(point for points in regions for point in points if point.value > 0)
    for order in orders:
        price, unit = order["price"] * order["unit_factor"], f"{order['currency']}/W"
        paid = Point("module_price", "", order["period"], price, unit, None, "", arrival.standing)
        ratios = (arrival.on_record.ratio(paid, each) for each in market.nearest(paid))
        times = min((max(ratio, 1 / ratio) for ratio in ratios if ratio), default=1)
        if times > _TIMES_OFF:
            problem = (
                f"A price of {paid.amount} is {times:,.0f} times off the market's. Check its unit: "
                "it may be in cents, for a kW, or in another currency."
            )
            ask = Ask("force", True, hint="the price is right")
            raise InputError(arrival.file_name, order["line"], problem, ask)
