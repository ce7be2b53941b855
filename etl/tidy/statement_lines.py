"""The labels of a statement's lines, in English and Chinese, and the statements that hold each."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from etl.parsing.cells import slug, words
from etl.tidy.vocabulary import ITEMS

Statement = Literal["income statement", "balance sheet", "cash flow statement"]

_SPENT = r"(?: (?:expenses?|costs?))?"
_PLANT = r"(?:ppe|property(?: plant)? and equipment|fixed assets|plant and equipment)"
# For each item, the better label first.
_LABELS = {
    "revenue": (
        r"total (?:net |operating )?(?:revenues?|sales)(?: net)?|营业收入(?:合计)?",
        r"(?:net |sales )?(?:revenues?|sales|turnover)(?: net)?|营业总收入|"
        r"revenues? from (?:operations|contracts with customers)",
        r"operating (?:revenues?|sales)(?: net)?|主营业务收入|收入",
    ),
    "cogs": (
        r"total costs? of (?:net )?(?:goods sold|sales|revenues?)|营业成本(?:合计)?",
        r"costs? of (?:net )?(?:sales|revenues?|(?:goods|products)(?: and services)? sold)|"
        r"主营业务成本",
    ),
    "module_revenue": (r"(?:光伏)?组件(?:销售)?收入",),
    "module_cogs": (r"(?:光伏)?组件(?:营业)?成本",),
    "gross_profit": (r"(?:total )?gross (?:loss )?(?:profit|income)(?: loss)?|毛利润?",),
    "operating_income": (
        r"(?:total )?(?:operating (?:loss )?(?:income|profit)(?: (?:or )?loss)?|"
        r"(?:loss )?(?:income|profit|earnings)(?: loss)? from operations)",
    ),
    "rd": (rf"(?:research (?:and )?development(?: and engineering)?|r and d){_SPENT}|研发费用",),
    "sga": (
        r"(?:total )?(?:(?:selling|sales) (?:general )?(?:and )?admin(?:istrative|istration)?|"
        rf"sg and a){_SPENT}",
    ),
    "selling": (
        rf"(?:selling|sales) and (?:marketing|distribution){_SPENT}|"
        r"(?:selling|distribution|marketing) (?:expenses?|costs?)|销售费用",
    ),
    "general_admin": (
        rf"(?:general and admin(?:istrative|istration)?|g and a){_SPENT}|"
        r"administrative (?:expenses?|costs?)|管理费用",
    ),
    "depreciation": (
        rf"depreciation(?: of {_PLANT})?{_SPENT}|(?:固定资产)?折旧(?:费用)?|固定资产折旧 油气.*",
    ),
    "depreciation_amortization": (
        rf"(?:depreciation(?: depletion)? and amorti[sz]ation|d and a){_SPENT}|折旧[与及和]摊销",
        r"reconciled depreciation|depreciation amortization (?:and )?(?:depletion|accretion)",
    ),
    "capex": (
        rf"(?:purchases? of|additions to|acquisitions? of|payments (?:for|to acquire)) {_PLANT}|"
        r"购建固定资产.*支付的现金|资本[性]?支出",
    ),
    "inventory": (r"total inventor(?:y|ies)(?: net)?", r"inventor(?:y|ies)(?: net)?|存货(?:净额)?"),
    "inventory_raw": (r"(?:parts and )?raw materials?(?: and (?:supplies|parts))?|原材料",),
    "inventory_wip": (r"work in (?:process|progress)|在产品",),
    "inventory_finished": (r"finished (?:goods|products)|库存商品|产成品",),
    "inventory_allowance": (r"存货跌价准备",),
    "writedown_outside_cogs": (r"存货跌价损失.*",),
    "shipments_module": (
        r"(?:total |solar |pv )+module shipments|(?:光伏)?组件(?:出货量?|销售?量)|出货量",
    ),
    "shipments_cell": (r"电池片?(?:出货量?|销售?量)",),
    "shipments_wafer": (r"硅片(?:出货量?|销售?量)",),
    "production": (r"组件产量",),
    "shipments_polysilicon": (r"polysilicon sales volume|(?:多晶硅|硅料)(?:出货量?|销售?量)",),
    "production_polysilicon": (r"polysilicon production volume|(?:多晶硅|硅料)(?:生产|产)量",),
}
_PATTERNS = [
    (re.compile(pattern), item, rank)
    for item, patterns in _LABELS.items()
    for rank, pattern in enumerate(patterns)
]
# Whether 50 under such a label is a loss or a profit shows only if losses have a sign.
_LOSSES = {
    "operating_income": re.compile(r"operating loss|loss from operations"),
    "gross_profit": re.compile(r"gross loss"),
}
WHY_NOT = {
    "资产减值损失": "as it also holds plant; give the inventory's part as 存货跌价损失",
    "营业利润": "as it is after finance costs and write-downs",
}
_LEADING = re.compile(r"^(?:less|add|[一二三四五六七八九十]|减|加|其中) ")
_NAMED: dict[Statement, re.Pattern[str]] = {
    "cash flow statement": re.compile(
        r"cash ?flows?|(operating|investing|financing) activities|现金流量|"
        r"(changes?|increase|decrease|movements?)\b.*\b(assets|working capital)"
    ),
    "balance sheet": re.compile(
        r"balance sheets?|financial position|^(current )?assets$|资产负债表"
    ),
    "income statement": re.compile(
        r"income statements?|statements? of (comprehensive )?(income|operations|earnings)|"
        r"profit (and|or) loss|^p and l$|利润表"
    ),
}


@dataclass(frozen=True)
class LineItem:
    item: str
    rank: int
    """Of several lines for one item, the lowest counts."""
    needs_minus: bool = False


@lru_cache(maxsize=1 << 12)
def line_item(label: str) -> LineItem | None:
    plain = plain_label(label)
    for pattern, item, rank in _PATTERNS:
        if pattern.fullmatch(plain):
            return LineItem(item, rank)
    if known := ITEMS.get(slug(label)):
        return LineItem(known.name, 1)
    losses = (item for item, pattern in _LOSSES.items() if pattern.fullmatch(plain))
    return next((LineItem(item, 2, needs_minus=True) for item in losses), None)


def plain_label(label: str) -> str:
    return _LEADING.sub("", words(label))


def statement_named(text: str) -> Statement | None:
    """The one that a title or a heading names, if it names just one."""
    found = [name for name, pattern in _NAMED.items() if pattern.search(words(text))]
    return found[0] if len(found) == 1 else None


def belongs(item: str, statement: Statement | None) -> bool:
    """`Inventories` is a change in a cash flow statement, `Raw materials` a cost in an income
    statement, and `Depreciation` a running total in a balance sheet.
    """
    if statement == "cash flow statement":
        return ITEMS[item].unit != "USD" or item.startswith(("depreciation", "capex"))
    if statement == "balance sheet":
        return not item.startswith(("depreciation", "rd"))
    return statement is None or not item.startswith("inventory_")
