"""One module a publisher. Each recognises its files by their content, and cites itself."""

from etl.readers.publishers import (
    bls,
    destatis,
    ecb,
    ember,
    fred,
    owid,
    pcdb,
    sec,
    world_bank,
    yfinance,
)
from etl.readers.publishers.publisher import Publisher

PUBLISHERS: tuple[Publisher, ...] = tuple(
    module.PUBLISHER
    for module in (owid, fred, bls, ecb, ember, world_bank, destatis, yfinance, pcdb, sec)
)
