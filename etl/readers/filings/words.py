"""The Chinese words of the national form, as patterns.

They are matched against text without spaces, in which full-width brackets, colons and digits
have their ASCII forms.
"""

from re import IGNORECASE
from re import compile as pattern

# The cover

TITLE = pattern(
    r"(?P<year>20\d\d|二[〇○O0零][〇○O0零一二三四五六七八九]{2})(?:年度?)?"
    r"(?P<period>半年度|中期|第?[一1]季度|第?[三3]季度|年度)报告(?P<edition>\(?摘要)?"
)
MONTHS = {"一": 3, "1": 3, "半": 6, "中": 6, "三": 9, "3": 9, "年": 12}
"""By the first character of the period in a title."""
DIGITS = str.maketrans("〇○O零一二三四五六七八九", "0000123456789")
ANNOUNCEMENT = pattern(r"关于.{0,100}(公告|回复|说明|意见|函)|报告.{0,12}(公告(?!编号)|说明会)")
END_OF_HEADING = pattern(r"本公司|保证|重要")
CODE_LABEL = pattern(r"(?:公司|证券|股票|股份|A ?股) ?代 ?码")
A_SHARE_CODE = pattern(r"(?<![\d,.])(?:60|68|00|30)\d{4}(?!\d)")
PROFILE = pattern(r"中文名称|上市(证券)?交易所")
DEFINITION = pattern(r"(^| )指( |$)")
NAME_LABEL = pattern(r"(?:法定)?中文名称:?(?P<name>[\u4e00-\u9fffA-Za-z()]{2,40}?公司)")
NAME = pattern(
    r"(?:编制单位:|公司名称:?)?(?P<name>[\u4e00-\u9fffA-Za-z()]{2,40}?(?:股份|有限)公司)"
)
FINANCIAL_NAME = pattern(r"(银行|保险|证券|信托|期货)\(?(集团|控股)?\)?股份")
FINANCIAL_STATEMENT = pattern(r"营业总?支出")
CHINESE = pattern(r"[\u4e00-\u9fff]")
SEC_FORM = pattern(r"FORM(20-F|10-K|10-Q|6-K)", IGNORECASE)
_ENGLISH_REPORT = r"(annual|interim|quarter(ly)?|half-year(ly)?)report"
ENGLISH_TITLE = pattern(
    rf"20\d\d.{{0,8}}{_ENGLISH_REPORT}|{_ENGLISH_REPORT}.{{0,3}}20\d\d", IGNORECASE
)

# Any table

YUAN_PER_UNIT = {"元": 1, "千元": 10**3, "万元": 10**4, "百万元": 10**6, "亿元": 10**8}
UNIT = pattern(r"(?:单位均?[:为]?(?:人民币)?|人民币|\()(?P<unit>百万元|[千万亿]?元)(?![/\d])")
FOREIGN_CURRENCY = pattern(r"(币种|单位)[:为]?.{0,2}(美元|港元|港币|欧元)")
NIL = pattern(r"[-—–―−_/]*|不适用|无|N/?A")
PAGE_NUMBER = pattern(r"[-—]?第?\d{1,4}页?(/\d{1,4}|,?共\d+页)?[-—]?")
NUMBERING = r"(?:\(?[一二三四五六七八九十\d]{1,3}[)、.]+|\([a-z]\))"
LABEL_PREFIX = pattern(rf"^(?:{NUMBERING}|其中:?|[加减]:|[-—*△▲])+")
REMARK = pattern(r"\([^()]*\)|\([^()]*$")
NOTE_NUMBER = pattern(
    r"(附注|注释?)?[一二三四五六七八九十]*[、.\-]?[\d()一二三四五六七八九十a-z、.,]*"
)
NO_LABEL = pattern(rf"[-—–\d,.()%]+|{NOTE_NUMBER.pattern}")
"""What starts a line whose label is on the line above: a figure, a dash or a note's number."""
OF_WHICH = "其中"
TOTAL = pattern(r"合计|总计|抵[销消]后合计")
SUBTOTAL = "小计"
YEAR = pattern(r"(?<!\d)20\d\d(?!\d)")
CHANGE = pattern(r"增减|变动|同比|增长|比上年")
LONG_LABELS = (
    "固定资产折旧、油气资产折耗、生产性生物资产折旧",
    "存货跌价损失及合同履约成本减值损失",
    "经营活动产生的现金流量净额",
)
"""Labels that wrap, by which their parts are known to belong together."""
PARTS = {
    pattern(r"应收票据及应收账款"): pattern(r"应收票据|应收账款"),
    pattern(r"其他应收款"): pattern(r"应收利息|应收股利"),
    pattern(r"存货"): pattern(r"原材料|在产品|库存商品|产成品|数据资源"),
    pattern(r"营业收入"): pattern(r"(主营|其他)业务收入"),
    pattern(r"营业成本"): pattern(r"(主营|其他)业务成本"),
    pattern(r"财务.*"): pattern(r"利息(费用|支出|收入)|汇兑净?损[失益]"),
    pattern(r"投资/?(收益|损失).*"): pattern(
        r".*(联营|合营|的投资收益|摊余成本|终止确认|确认收益).*"
    ),
}
"""Lines that break down the line above them, though only the first says "of which"."""

# Key figures

KEY_FIGURES = pattern(r"主要(会计|财务)数据|会计数据和财务指标")
KEY_REVENUE = pattern(r"营业总?收入")
TOTAL_ASSETS = pattern(r"总资产|资产总[计额]|资产合计")
YEAR_TO_DATE = pattern(r"(?<!上)年初[至到]|前三季度|1[-—–~至]9月")
THIRD_QUARTER = pattern(r"本报告期(?!末)|7[-—–~至]9月")

# Statements

_CONSOLIDATED = r"合并(?:[及和与]母?公司)?"
_BEFORE_TITLE = rf"{NUMBERING}*(?:[\d年月日度半第一三季止\-—]*|.*股份有限公司)"
_AFTER_TITLE = r"(?:\((?!续)[^()]*\))?"
BALANCE_SHEET = pattern(rf"{_BEFORE_TITLE}{_CONSOLIDATED}资产负债表{_AFTER_TITLE}")
INCOME_STATEMENT = pattern(
    rf"{_BEFORE_TITLE}{_CONSOLIDATED}(?:年初[到至]报告期末)?利润表{_AFTER_TITLE}"
)
BALANCE_SHEET_MENTION = pattern(rf"{_CONSOLIDATED}资产负债表(?!日|中)")
INCOME_STATEMENT_MENTION = pattern(rf"{_CONSOLIDATED}(?:年初[到至]报告期末)?利润表(?!中)")
OTHER_STATEMENT = pattern(
    rf"{_BEFORE_TITLE}(?:母?公司.{{0,8}}(?:负债|利润)表|.{{0,14}}现金流量表).{{0,4}}"
)
ADJUSTMENT = pattern(r"调整数|影响金额|调整金额")
QUARTER_COLUMN = pattern(r"7[-—–~至]9月|年第三季度(?!报告)")
CURRENT_ASSETS = pattern(r"流动资产(合计|总额|总计)")
OTHER_ASSETS = pattern(r"非流动资产(合计|总额|总计)")
INVENTORY = pattern(r"存货")
TOTAL_REVENUE = pattern(r"营业总收入")
REVENUE = pattern(r"营业收入")
TOTAL_COST = pattern(r"营业总成本")
COGS = pattern(r"营业成本")
EXPENSES = {
    "cogs": COGS,
    "selling": pattern(r"销售费用"),
    "general_admin": pattern(r"管理费用"),
    "rd": pattern(r"研发费用|研究开发费用?"),
}
COST = pattern(
    r"营业成本|(营业)?税金及附加|(销售|管理|研发|研究开发|勘探)费用?|财务/?净?(费用|收入).*|利息支出"
    r"|手续费及佣金支出|退保金|赔付支出净额|提取保险.*|保单红利支出|分保费用"
)
ASSET_IMPAIRMENT = pattern(r"资产减值/?(损失|转回|利得)(/(损失|转回|利得)?)?")
CREDIT_IMPAIRMENT = pattern(r"信用减值.*")
OPERATING_PROFIT = pattern(r"营业/?(利润|亏损)(/(利润|亏损)?)?")
NET_PROFIT = pattern(r"净/?(利润|亏损)(/净?(利润|亏损)?)?")

# Notes

INVENTORY_NOTE = pattern(rf"{NUMBERING}*\d*存货(?:分类|类别|明细|按种类)?(?:情况|列示|如下)*:?")
# PDFium drops a character that wraps onto a line of its own, if it has no font for it.
INVENTORY_NOTE_MENTION = pattern(r"存货.{0,300}账面余.{0,80}(跌价|减值)")
INVENTORY_PARTS = {
    "inventory_raw": pattern(r"原材?料|原辅材?料|原材料及(辅助?材?料|包装物|低值易耗品|周转材料)"),
    "inventory_wip": pattern(r"(在[产制]品|(自制)?半成品)([及和与、/](在[产制]品|(自制)?半成品))?"),
    "inventory_finished": pattern(r"(库存商品|产成品)([及和与、/](库存商品|产成品))?"),
}
IMPAIRMENT_NOTE = pattern(rf"{NUMBERING}*\d*资产减值(?:损失|\(损失\))[^,。]{{0,16}}")
IMPAIRMENT_NOTE_MENTION = pattern(r"资产减值\(?损失.{0,300}(存货跌价|存货减值|合计)")
BOOK_AMOUNT = pattern(r"账面")
LOSS = pattern(r"跌价|减值|坏账")
WRITEDOWN = pattern(r"存货(跌价|减值).*")
SUPPLEMENT = pattern(r".{0,12}将净.{2,8}调[节整]为经营活动.*")
SUPPLEMENT_MENTION = pattern(r"将净.{2,8}调[节整]为经营活动")
OPERATING_CASH_FLOW = pattern(r"经营活动.{0,8}现金流量?净额")
DEPRECIATION = pattern(r"固定资产[^的]*折旧.*")
BREAKDOWN_BAND = pattern(r"按?(商品|产品|业务)(类型|类别)分?类?:?|按产品分类?:?")
BREAKDOWN_MENTION = pattern(r"(分解信息|合同产生的收入|收入相关信息).{0,300}(商品|产品|业务)")

# Products and volumes

PRODUCT_BAND = pattern(r"(主营业务)?分产品(或服务)?(情况)?:?")
PRODUCT_MENTION = pattern(r"分产品")
OTHER_BAND = pattern(r"(主营业务)?(分|按).{2,12}|销售模式|.*(地区|市场|客户|合同|渠道)(分类|类型)")
REVENUE_TOTAL = pattern(r"营业总?收入合计")
REVENUE_HEADING = pattern(r"(营业|业务|销售)收入")
COST_HEADING = pattern(r"(营业|业务|销售)成本")
MARGIN = pattern(r"毛利率")
SHARE = pattern(r"比重|占比|比例")
ELIMINATION = pattern(r".*抵[销消减].*")
RECAST = pattern(r"口径调整后")
SOLAR_TABLE = pattern(rf"{NUMBERING}*光伏产品主要财务指标")
AT_HOME, ABROAD = pattern(r"境内|国内"), pattern(r"境外|国外|海外")
SALES_ABROAD = pattern(r"(?P<product>.+?)(产品)?境外销售情况")
MODULE = "组件"
VOLUME_TABLE = pattern(rf"{NUMBERING}*(产销量情况(分析表?)?|公司实物销售收入是否大于劳务收入)")
VOLUME_MENTION = pattern(r"(产销量情况|实物销售收入).{0,300}生产量")
MADE, SOLD, IN_STOCK = pattern(r"生?产量"), pattern(r"销售?量"), pattern(r"库存量")
UNIT_HEADING = pattern(r"单位")

# Shipments in a sentence

_POWER = r"(?P<amount>\d[\d,]*(?:\.\d+)?)(?P<unit>GW|MW|吉瓦|兆瓦)(?![Hh时])"
SHIPMENT = pattern(
    rf"(?:组件[^,;\d]{{0,8}}(?:出货|销量|销售|发货)|(?:出货|销售)[^,;\d]{{0,4}}组件)"
    rf"[^,;\d]{{0,10}}{_POWER}"
)
NOT_PROSE = pattern(rf"{NUMBERING}[^,。]{{2,25}}|.*不适用")
"""A heading, or the boxes that are ticked under one."""
MEGAWATTS_PER_UNIT = {"GW": 1000, "吉瓦": 1000, "MW": 1, "兆瓦": 1}
PLAN = pattern(r"目标|计划|预计|预测|力争|有望|指引|将")
OTHERS_FIGURE = pattern(r"全球|行业|我国|全国|中国|前十|去年|上年同期|产能|合同|订单")
CUMULATIVE = pattern(r"累计|历史")
SINCE_FOUNDING = pattern(r"截[至止]|以来|历史")
THIS_PERIOD = pattern(r"报告期内?(?!末)|上半年|前三季度|一季度|全年|1[-—~至]\d+月")
THE_FIRM = pattern(r"公司|本集团")
PART_OF_SHIPMENTS = pattern(
    r"海外|境外|国内|境内|分布式|BC|[NP]型|TOPCon|HJT|异质结|210|[二三四]季度"
)
