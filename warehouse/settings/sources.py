"""Settings for which source wins, and for downloads."""

from typing import Annotated, Literal

from pydantic import Field

from warehouse.settings.section import Positive, Section

Name = Annotated[str, Field(pattern=r"^[\w-]+$")]
_EMBER = "public-downloads/customs/outputs/mart_solar_exports_full_release_monthly.csv"


class Sources(Section):
    precedence: list[str] = Field(default=[], examples=[["ember", "user"]])
    """These source_ids win, in order. Then: your tables, publishers' files, bundled figures."""
    refresh: list[Literal["owid", "fred", "ember", "sec", "ecb", "world_bank", "cninfo"]] = Field(
        default=["owid", "fred", "ember", "world_bank", "sec"]
    )
    """What `pvcost refresh` downloads. "ecb" and "cninfo" can be added."""
    closed: dict[str, str] = {"solar-pv-prices": "2024"}
    """Downloads, inputs and firms that have ended, with the last period: never stale, or due."""
    user_agent: Annotated[str, Field(pattern=r"^[!-~][ -~]*$")] | None = Field(
        default=None, examples=["curl/8.5.0"]
    )
    """Sent to all but the SEC. If unset, FRED gets httpx's own, and the others pvcost's."""
    contact: Annotated[str, Field(pattern=r"^[ -~]+@[ -~]+$")] | None = Field(
        default=None, examples=["Your Organisation you@example.org"]
    )
    """A name and an e-mail address, sent to the SEC alone. Without it the SEC is not asked."""
    owid_charts: list[Name] = Field(default=["solar-pv-prices", "installed-solar-pv-capacity"])
    """The charts to take from Our World in Data."""
    fred_series: list[Name] = Field(default=["CPIAUCNS", "GDPDEF", "EXUSEU", "EXCHUS"])
    """The series to take from FRED."""
    owid_url: str = "https://ourworldindata.org/grapher"
    """The address under which Our World in Data's charts are."""
    fred_url: str = "https://fred.stlouisfed.org/graph/fredgraph.csv"
    """The address of FRED's CSV files."""
    ember_url: str = f"https://files.ember-energy.org/{_EMBER}"
    """The address of Ember's table of exports."""
    sec_url: str = "https://data.sec.gov/api/xbrl/companyfacts"
    """The address under which the SEC's company facts are."""
    ecb_url: str = "https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist.zip"
    """The address of the ECB's rates."""
    world_bank_url: str | None = Field(default=None, examples=["https://example.org/monthly.xlsx"])
    """The address of a Pink Sheet. If unset, the current one is found on the page below."""
    world_bank_page_url: str = "https://www.worldbank.org/en/research/commodity-markets"
    """The page that links to the Pink Sheet, whose address changes with each edition."""
    cninfo_url: str = "https://www.cninfo.com.cn"
    """The site that lists the reports of firms on China's exchanges."""
    cninfo_files_url: str = "https://static.cninfo.com.cn"
    """The address under which those reports are. None is fetched from anywhere else."""
    cninfo_pause_seconds: Annotated[float, Field(ge=0, le=60)] = 2
    """The wait before each request to cninfo."""
    cninfo_look_back_days: Annotated[int, Field(ge=1, le=3660)] = 400
    """How far back reports are listed: from today at first, then from the last good refresh."""
    timeout_seconds: Positive = 30
    """How long a server may stay silent in a refresh. A whole download may take ten times this."""
    retries: Annotated[int, Field(ge=0, le=10)] = 3
    """Further attempts after a failure that may pass."""
    retry_seconds: Annotated[float, Field(ge=0, le=60)] = 2
    """The wait before the first of them, doubled each time, unless the server names one."""
    most_megabytes: Positive = 200
    """The largest download."""
