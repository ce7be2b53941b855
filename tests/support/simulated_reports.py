"""Simulated periodic reports in the national form. No firm or figure in them is real.

`write_report` makes every total tie. Amounts are given in yuan, and rounded to the printed unit.
The font is one that PDF readers know by name, so none need be installed.
"""

from dataclasses import dataclass, field
from decimal import Decimal

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer
from reportlab.platypus import Table as Grid

FONT = "STSong-Light"
YUAN_PER_UNIT = {"元": 1, "千元": 10**3, "万元": 10**4, "百万元": 10**6}
PERIODS = {3: "第一季度", 6: "半年度", 9: "第三季度", 12: "年度"}


@dataclass(frozen=True, kw_only=True)
class Accounts:
    """A column's figures, year to date. The three parts of inventory are net of the allowance."""

    revenue: float = 9_000_000_000
    cogs: float = 7_000_000_000
    selling: float = 310_000_000
    general_admin: float = 420_000_000
    rd: float | None = 150_000_000
    inventory_raw: float = 500_000_000
    inventory_wip: float = 200_000_000
    inventory_finished: float = 800_000_000
    inventory_allowance: float = 60_000_000
    writedown_outside_cogs: float = 45_000_000
    depreciation: float = 610_000_000
    interest_revenue: float | None = None
    """It makes 营业总收入 differ from 营业收入."""

    @property
    def inventory(self):
        return self.inventory_raw + self.inventory_wip + self.inventory_finished


LAST_YEAR = Accounts(
    revenue=8_000_000_000,
    cogs=6_500_000_000,
    selling=280_000_000,
    general_admin=390_000_000,
    rd=120_000_000,
    inventory_raw=450_000_000,
    inventory_wip=170_000_000,
    inventory_finished=700_000_000,
    inventory_allowance=35_000_000,
    writedown_outside_cogs=22_000_000,
    depreciation=540_000_000,
)


@dataclass(frozen=True)
class Product:
    """A row of 分产品. The rows should come to a quarter of revenue at least."""

    label: str
    revenue: float
    cost: float
    last_revenue: float | None = None
    """Only Shenzhen prints it."""


@dataclass(frozen=True)
class Volume:
    label: str
    unit: str
    made: float
    sold: float
    last_made: float = 1_000
    last_sold: float = 1_000
    """Only Shenzhen prints last year's."""
    footnote: str = ""
    """A raised digit that touches the volumes made."""


@dataclass(frozen=True)
class SolarProduct:
    """A row of Shanghai's table for solar firms. Margins are in percent."""

    group: str
    label: str
    home_revenue: float
    abroad_revenue: float
    home_margin: float
    abroad_margin: float


@dataclass(frozen=True)
class Misprint:
    """Other text for a cell, in the first row of a table that has this label in it."""

    table: str
    label: str
    column: int
    text: str


@dataclass(frozen=True, kw_only=True)
class Report:
    stock_code: str = "600999"
    name: str = "模拟光伏科技股份有限公司"
    year: int = 2026
    months: int = 12
    this_year: Accounts = Accounts()
    last_year: Accounts = LAST_YEAR
    """Its flows are those of the same months, and its inventory that of the year's end."""
    products: list[Product] = field(default_factory=list)
    eliminations: float = 0
    """Sales between products, in Shanghai's table."""
    volumes: list[Volume] = field(default_factory=list)
    solar_products: list[SolarProduct] = field(default_factory=list)
    sentence: str = ""
    third_quarter_revenue: float | None = None
    """By default, a third of that of nine months."""
    first_reported_revenue: float | None = None
    """Last year's, before it was restated."""
    exchange: str = "shanghai"
    unit: str = "元"
    key_unit: str | None = None
    """That of the key figures, where it is not the statements'."""
    declared_unit: str | None = None
    """A false unit above the statements."""
    losses_positive: bool = False
    """As until 2019: impairment is part of total cost."""
    quarter_columns: bool = False
    """As until 2021: a third-quarter statement gives the quarter before the year to date."""
    auditors_layout: bool = False
    """No rules, no total cost, costs in brackets, and the parent's columns beside the group's."""
    ruling: str = "grid"
    """Or "open", with no sides, or "none"."""
    table_width: float = 480
    """In points. In a narrow table, numbers and labels wrap."""
    title: str | None = None
    code_line: str | None = None
    filler_pages: int = 0
    misprints: list[Misprint] = field(default_factory=list)
    password: str | None = None


@dataclass
class Table:
    name: str
    rows: list[list[str]]
    spans: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    """Merged cells, each from one (column, row) to another."""
    is_audited: bool = True


class Books:
    """One column of the statements and notes, in the printed unit."""

    def __init__(self, accounts, unit, cost_share=1.0, revenue_share=1.0):
        def printed(yuan):
            return None if yuan is None else in_unit(yuan, unit)

        def cost(yuan):
            return None if yuan is None else printed(yuan * cost_share)

        self.revenue = printed(accounts.revenue * revenue_share)
        self.interest = printed(accounts.interest_revenue)
        self.total_revenue = self.revenue + (self.interest or 0)
        self.costs = {
            "营业成本": cost(accounts.cogs),
            "税金及附加": cost(accounts.revenue * 0.004),
            "销售费用": cost(accounts.selling),
            "管理费用": cost(accounts.general_admin),
            "研发费用": cost(accounts.rd),
            "财务费用": cost(accounts.revenue * -0.002),
        }
        self.total_cost = sum(filter(None, self.costs.values()))
        self.other_gain = printed(accounts.revenue * 0.003)
        self.writedown = printed(accounts.writedown_outside_cogs)
        self.plant_impairment = printed(accounts.revenue * 0.001)
        self.impairment = self.writedown + self.plant_impairment
        self.profit = self.total_revenue - self.total_cost + self.other_gain - self.impairment
        self.depreciation = printed(accounts.depreciation)
        self.raw, self.wip = cost(accounts.inventory_raw), cost(accounts.inventory_wip)
        self.finished = cost(accounts.inventory_finished)
        self.allowance = printed(accounts.inventory_allowance)
        self.inventory = self.raw + self.wip + self.finished
        self.cash, self.receivable = printed(accounts.cogs * 0.3), printed(accounts.cogs * 0.01)
        self.current = self.cash + self.receivable + self.inventory
        self.plant = printed(accounts.cogs * 0.9)
        self.assets = self.current + self.plant


def in_unit(yuan, unit):
    digits = 0 if unit == "千元" else 2
    return round(Decimal(str(yuan)) / YUAN_PER_UNIT[unit], digits)


def figure(value, brackets=False):
    if value is None:
        return "-" if brackets else ""
    return f"({-value:,})" if brackets and value < 0 else f"{value:,}"


def percent(part, whole, sign=""):
    return f"{100 * float(part) / float(whole):.2f}{sign}"


def books_of(report, **shares):
    return [Books(each, report.unit, **shares) for each in (report.this_year, report.last_year)]


def lines_of(report, columns, lines):
    """Make rows from pairs of a label and a function of a column's books."""
    return [
        [label, *(figure(value(books), report.auditors_layout) for books in columns)]
        for label, value in lines
    ]


def unit_line(unit):
    return f"单位：{unit} 币种：人民币"


def key_figures(report):
    unit, is_shenzhen = report.key_unit or report.unit, report.exchange == "shenzhen"
    suffix, sign = (f"（{unit}）", "%") if is_shenzhen else ("", "")

    def shown(value):
        return figure(in_unit(value * YUAN_PER_UNIT[report.unit], unit))

    now, before = books_of(report)
    change = percent(now.revenue - before.revenue, before.revenue, sign)
    head = ["主要会计数据", f"{report.year}年", f"{report.year - 1}年", "本期比上年同期增减(%)"]
    revenue = [shown(now.revenue), shown(before.revenue), change]
    rows, spans = [head], []
    if report.months == 9 and not report.quarter_columns:
        quarter = report.third_quarter_revenue or report.this_year.revenue / 3
        rows = [["项目", "本报告期", "本报告期比上年同期增减", "年初至报告期末", "比上年同期增减"]]
        revenue = [figure(in_unit(quarter, unit)), f"1.00{sign}", shown(now.revenue), change]
    elif report.months == 9:
        head[1:3] = ["年初至报告期末（1-9月）", "上年初至上年报告期末（1-9月）"]
    elif report.first_reported_revenue:
        rows, spans = (
            [[*head[:3], "", head[3]], ["", "", "调整前", "调整后", ""]],
            [((2, 0), (3, 0))],
        )
        revenue.insert(1, figure(in_unit(report.first_reported_revenue, unit)))
    padding = [""] * (len(revenue) - 3)
    rows += [
        [f"营业收入{suffix}", *revenue],
        ["", "本报告期末", "上年度末", *padding, "比上年度末增减(%)"],
        [f"总资产{suffix}", shown(now.assets), shown(before.assets), *padding, f"1.00{sign}"],
    ]
    declared = [] if is_shenzhen else [unit_line(unit)]
    return ["一、主要会计数据和财务指标", *declared, Table("key figures", rows, spans, False)]


def margin_rows(products, unit, sign):
    rows = []
    for each in products:
        revenue, cost = in_unit(each.revenue, unit), in_unit(each.cost, unit)
        margin = percent(revenue - cost, revenue, sign)
        rows.append([each.label, figure(revenue), figure(cost), margin, f"1.00{sign}"])
    return rows


def shanghai_products(report):
    head = ["营业收入", "营业成本", "毛利率（%）", "营业收入比上年增减（%）"]
    whole = [Product("境内", report.this_year.revenue, report.this_year.cogs)]
    rows = [["主营业务分产品情况", "", "", "", ""], ["分产品", *head]]
    rows += margin_rows(report.products, report.unit, "")
    if report.eliminations:
        inside = in_unit(report.eliminations, report.unit)
        revenue = sum(in_unit(each.revenue, report.unit) for each in report.products) - inside
        cost = sum(in_unit(each.cost, report.unit) for each in report.products) - inside
        rows += [["合并抵销", figure(-inside), figure(-inside), "", ""]]
        rows += [["合计", figure(revenue), figure(cost), percent(revenue - cost, revenue), "1.00"]]
    spans = [((0, at), (4, at)) for at in (0, len(rows))]
    rows += [["主营业务分地区情况", "", "", "", ""], ["分地区", *head]]
    rows += margin_rows(whole, report.unit, "")
    return [unit_line(report.unit), Table("margins", rows, spans, False)]


def shenzhen_products(report):
    totals = [books.revenue for books in books_of(report)]

    def row(label, now, before):
        shares = [percent(*pair, "%") for pair in zip((now, before), totals, strict=True)]
        return [label, figure(now), shares[0], figure(before), shares[1], "1.00%"]

    growth = report.this_year.revenue / report.last_year.revenue
    labels = [each.label for each in report.products]
    nows = [in_unit(each.revenue, report.unit) for each in report.products]
    befores = [
        in_unit(each.last_revenue or each.revenue / growth, report.unit) for each in report.products
    ]
    shares = [
        ["", f"{report.year}年", "", f"{report.year - 1}年", "", "同比增减"],
        ["", "金额", "占营业收入比重", "金额", "占营业收入比重", ""],
        row("营业收入合计", *totals),
        ["分产品", *[""] * 5],
        *map(row, labels, nows, befores),
        row("其他", totals[0] - sum(nows), totals[1] - sum(befores)),
        ["分地区", *[""] * 5],
        row("境内", *totals),
    ]
    margins = [
        ["", "营业收入", "营业成本", "毛利率", "营业收入比上年同期增减"],
        ["分产品", *[""] * 4],
        *margin_rows(report.products, report.unit, "%"),
    ]
    spans = [((1, 0), (2, 0)), ((3, 0), (4, 0)), ((5, 0), (5, 1)), ((0, 3), (5, 3))]
    return [
        "（1）营业收入构成",
        unit_line(report.unit),
        Table("shares", shares, spans, False),
        "（2）占公司营业收入或营业利润10%以上的行业、产品、地区、销售模式的情况",
        unit_line(report.unit),
        Table("margins", margins, [((0, 1), (4, 1))], False),
    ]


def shanghai_volumes(report):
    rows = [["主要产品", "单位", "生产量", "销售量", "库存量", "生产量比上年增减（%）"]]
    for each in report.volumes:
        rows.append([each.label, each.unit, f"{each.made:,.2f}", f"{each.sold:,.2f}", "/", "1.00"])
    return ["(2). 产销量情况分析表", Table("volumes", rows, is_audited=False), "产销量情况说明"]


def shenzhen_volumes(report):
    rows = [["行业分类", "项目", "单位", f"{report.year}年", f"{report.year - 1}年", "同比增减"]]
    spans = []
    for each in report.volumes:
        spans.append(((0, len(rows)), (0, len(rows) + 2)))
        mark = f"<super>{each.footnote}</super>" if each.footnote else ""
        for label, name, now, before, raised in (
            (each.label, "销售量", each.sold, each.last_sold, ""),
            ("", "生产量", each.made, each.last_made, mark),
            ("", "库存量", 110, 100, ""),
        ):
            years = [f"{value:,.2f}{raised}" for value in (now, before)]
            rows.append([label, name, each.unit, *years, percent(now - before, before, "%")])
    return ["（3）公司实物销售收入是否大于劳务收入", Table("volumes", rows, spans, False)]


def solar_tables(report):
    rows = [
        ["产品类别", "产销率（%）", "销售收入", "", "销售毛利率（%）", ""],
        ["", "", "境内", "境外", "境内", "境外"],
    ]
    by_region = []
    for each in report.solar_products:
        home, abroad = (in_unit(yuan, "万元") for yuan in (each.home_revenue, each.abroad_revenue))
        margins = [f"{each.home_margin:.2f}", f"{each.abroad_margin:.2f}"]
        rows += [[f"{each.group}：", *[""] * 5]]
        rows += [[each.label, "98.00", figure(home), figure(abroad), *margins]]
        europe = round(abroad / 3, 2)
        regions = [
            [f"{'单晶组件' if '组件' in each.group else each.label}产品境外销售情况", "", ""],
            ["国家或地区", "销售收入", "销售毛利率（%）"],
            ["欧洲地区", figure(europe), margins[1]],
            ["亚太地区", figure(abroad - europe), margins[1]],
        ]
        by_region += [unit_line("万元"), Table("regions", regions, [((0, 0), (2, 0))], False)]
    spans = [((0, 0), (0, 1)), ((1, 0), (1, 1)), ((2, 0), (3, 0)), ((4, 0), (5, 0))]
    table = Table("solar", rows, spans, False)
    return [
        "(2).光伏产品主要财务指标",
        unit_line("万元"),
        table,
        *by_region,
        "(3).光伏电站工程信息",
    ]


def discussion(report):
    is_shenzhen = report.exchange == "shenzhen"
    blocks = ["二、管理层讨论与分析", report.sentence or "公司经营情况如下。"]
    if report.products:
        blocks += shenzhen_products(report) if is_shenzhen else shanghai_products(report)
    if report.volumes:
        blocks += shenzhen_volumes(report) if is_shenzhen else shanghai_volumes(report)
    return blocks + (solar_tables(report) if report.solar_products else [])


def balance_lines():
    return [
        ("货币资金", lambda books: books.cash),
        ("交易性金融资产", lambda books: None),
        ("其他应收款", lambda books: books.receivable),
        ("其中：应收利息", lambda books: None),
        ("应收股利", lambda books: books.receivable),
        ("存货", lambda books: books.inventory),
        ("流动资产合计", lambda books: books.current),
        ("固定资产", lambda books: books.plant),
        ("非流动资产合计", lambda books: books.plant),
        ("资产总计", lambda books: books.assets),
    ]


def income_lines(report):
    sign = -1 if report.auditors_layout else 1
    costs = [
        (name, lambda books, name=name: books.costs[name] and sign * books.costs[name])
        for name in Books(report.this_year, "元").costs
    ]
    costs[0] = ("减：营业成本" if report.auditors_layout else "其中：营业成本", costs[0][1])
    costs += [("其中：利息费用", lambda books: books.other_gain)]
    costs += [("利息收入", lambda books: books.plant_impairment)]
    gain = ("加：其他收益", lambda books: books.other_gain)
    if report.losses_positive:
        rest = [("资产减值损失", lambda books: books.impairment), gain]
    else:
        rest = [gain, ("资产减值损失（损失以“－”号填列）", lambda books: -books.impairment)]
    top = [
        ("一、营业总收入", lambda books: books.total_revenue),
        ("其中：营业收入", lambda books: books.revenue),
        ("利息收入", lambda books: books.interest),
        (
            "二、营业总成本",
            lambda books: books.total_cost + report.losses_positive * books.impairment,
        ),
    ]
    if report.auditors_layout:
        top = [("一、营业收入", lambda books: books.revenue)]
    profits = [(label, lambda books: books.profit) for label in ("三、营业利润", "五、净利润")]
    return [*top, *costs, *rest, *profits]


def statement(report, title, name, columns, headings, lines):
    rows = [["项目", *headings], *lines_of(report, columns, lines)]
    for number, row in enumerate(rows):
        row.insert(1, "附注" if not number else f"七、{number}" if number % 2 else "")
    return [title, unit_line(report.declared_unit or report.unit), Table(name, rows)]


def statements(report):
    """The parent has the group's revenue, and other costs."""
    group, parent = books_of(report), books_of(report, cost_share=0.9)
    years = [f"{year}年" for year in (report.year, report.year - 1)]
    balance, income = balance_lines(), income_lines(report)
    if report.auditors_layout:
        headings = [f"{year}{who}" for who in ("合并", "公司") for year in years]
        return [
            *statement(
                report, "合并及公司资产负债表", "balance", group + parent, headings, balance
            ),
            *statement(report, "合并及公司利润表", "income", group + parent, headings, income),
        ]
    flows, headings = group, years
    if report.quarter_columns:
        flows = books_of(report, cost_share=0.3, revenue_share=0.3) + group
        headings = [f"{year}（{months}月）" for months in ("7-9", "1-9") for year in years]
    return [
        *statement(report, "1、合并资产负债表", "balance", group, years, balance),
        *statement(report, "2、母公司资产负债表", "parent's balance", parent, years, balance),
        *statement(report, "3、合并利润表", "income", flows, headings, income),
        *statement(report, "4、母公司利润表", "parent's income", parent, years, income),
    ]


def inventory_note(report):
    def row(label, net, has_allowance):
        cells = []
        for books in books_of(report):
            allowance = books.allowance if has_allowance else None
            cells += [net(books) + (allowance or 0), allowance, net(books)]
        return [label, *(figure(cell, report.auditors_layout) for cell in cells)]

    rows = [
        ["项目", "期末余额", "", "", "期初余额", "", ""],
        ["", *["账面余额", "跌价准备", "账面价值"] * 2],
        row("原材料", lambda books: books.raw, False),
        row("在产品", lambda books: books.wip, False),
        row("库存商品", lambda books: books.finished, True),
        row("合计", lambda books: books.inventory, True),
    ]
    return Table("inventory", rows, [((1, 0), (3, 0)), ((4, 0), (6, 0))])


def notes(report):
    sign, group = 1 if report.losses_positive else -1, books_of(report)
    impairment = [
        ("一、存货跌价损失及合同履约成本减值损失", lambda books: sign * books.writedown),
        ("二、固定资产减值损失", lambda books: sign * books.plant_impairment),
        ("合计", lambda books: sign * books.impairment),
    ]
    supplement = [
        ("净利润", lambda books: books.profit),
        ("加：资产减值准备", lambda books: books.impairment),
        ("固定资产折旧、油气资产折耗、生产性生物资产折旧", lambda books: books.depreciation),
        ("存货的减少（增加以“－”号填列）", lambda books: -books.wip),
        (
            "经营活动产生的现金流量净额",
            lambda books: books.profit + books.impairment + books.depreciation - books.wip,
        ),
    ]
    head, unit = ["项目", "本期发生额", "上期发生额"], unit_line(report.unit)
    opening = ["1．将净利润调节为经营活动现金流量：", "", ""]
    return [
        *("10、存货", "(1). 存货分类", unit, inventory_note(report)),
        *(
            "72、资产减值损失",
            unit,
            Table("impairment", [head, *lines_of(report, group, impairment)]),
        ),
        *("79、现金流量表补充资料", unit),
        Table("supplement", [head, opening, *lines_of(report, group, supplement)]),
    ]


def filler(pages):
    rows = [
        [f"其他项目{at}", *(f"{at * 1_234_567.89 * n:,.2f}" for n in (1, 2, 3))] for at in range(18)
    ]
    text = "本段为模拟文字，用于填充页面，不含任何真实信息。" * 30
    return [block for _ in range(pages) for block in (text, Table("filler", rows), PageBreak())]


def title_of(report):
    return report.title or f"{report.year}年{PERIODS[report.months]}报告"


def blocks_of(report):
    """List the report's lines of text, tables and page breaks, with its misprints made."""
    code = report.code_line or f"公司代码：{report.stock_code} 公司简称：模拟"
    blocks = [code, report.name, title_of(report), "本报告为测试而模拟。", PageBreak()]
    blocks += [*key_figures(report), *discussion(report), PageBreak()]
    blocks += [*filler(report.filler_pages), *statements(report)]
    if report.months in (6, 12):
        blocks += [PageBreak(), *notes(report)]
    for each in report.misprints:
        tables = (
            block for block in blocks if isinstance(block, Table) and block.name == each.table
        )
        rows = (row for table in tables for row in table.rows)
        next(row for row in rows if each.label in "".join(row))[each.column] = each.text
    return blocks


def paragraph(text, alignment=0):
    style = ParagraphStyle("", fontName=FONT, fontSize=8, wordWrap="CJK", alignment=alignment)
    return Paragraph(text, style)


def grid(table, ruling, width):
    count = len(table.rows[0])
    widths = [width * share / (count + 0.5) for share in (1.5, *[1] * (count - 1))]
    rules = {
        "grid": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
        "open": [
            (kind, (0, 0), (-1, -1), 0.5, "black")
            for kind in ("INNERGRID", "LINEABOVE", "LINEBELOW")
        ],
        "none": [],
    }[ruling]
    style = [*rules, ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    style += [(side, (0, 0), (-1, -1), 3) for side in ("LEFTPADDING", "RIGHTPADDING")]
    style += [("SPAN", *span) for span in table.spans]
    cells = [[paragraph(text, 2 * bool(at)) for at, text in enumerate(row)] for row in table.rows]
    return Grid(cells, widths, style=style)


def write_blocks(path, blocks, report=None, running_head=""):
    """Write any lines of text, tables and page breaks as a PDF."""
    report = report or Report()
    pdfmetrics.registerFont(UnicodeCIDFont(FONT))
    story = []
    for block in blocks:
        if isinstance(block, Table):
            ruling = "none" if report.auditors_layout and block.is_audited else report.ruling
            story += [grid(block, ruling, report.table_width), Spacer(0, 8)]
        else:
            story += [paragraph(block), Spacer(0, 4)] if isinstance(block, str) else [block]

    def furnish(canvas, document):
        canvas.setFont(FONT, 8)
        canvas.drawCentredString(300, 800, running_head)
        canvas.drawRightString(530, 40, str(document.page))

    document = SimpleDocTemplate(str(path), invariant=True, encrypt=report.password)
    document.build(story, onFirstPage=furnish, onLaterPages=furnish)
    return path


def write_report(path, report):
    return write_blocks(path, blocks_of(report), report, f"{report.name}{title_of(report)}")
