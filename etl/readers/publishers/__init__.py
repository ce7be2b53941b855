"""One module a publisher. Each recognises its files by their content, and cites itself."""

from etl.readers.publishers import (
    bls,
    destatis,
    eastmoney,
    ecb,
    ember,
    eurostat,
    fred,
    netease,
    owid,
    pcdb,
    sec,
    world_bank,
    yfinance,
)
from etl.readers.publishers.publisher import Publisher
from etl.readers.publishers.sec import workbook

PUBLISHERS: tuple[Publisher, ...] = tuple(
    module.PUBLISHER
    for module in (
        *(owid, fred, bls, ecb, ember, world_bank, destatis, eurostat, pcdb),
        *(yfinance, eastmoney, netease, sec, workbook),
    )
)
