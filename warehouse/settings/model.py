"""The sections of `pvcost.toml`."""

from warehouse.settings.accounting import CostCurve, Esp, Money
from warehouse.settings.due import Due
from warehouse.settings.forecasting import Forecast, Scenarios, Studies
from warehouse.settings.loading import Loading
from warehouse.settings.operations import Notify, Publishing, Schedule
from warehouse.settings.policy import Policy
from warehouse.settings.report import Report
from warehouse.settings.section import Section
from warehouse.settings.sources import Sources


class Settings(Section):
    money: Money = Money()
    """Real dollars."""
    esp: Esp = Esp()
    """The sustainable price. The defaults start from Reichelstein and Sahoo's."""
    cost_curve: CostCurve = CostCurve()
    """The learning curve of manufacturing cost, and the ESP projection."""
    forecast: Forecast = Forecast()
    """The experience curve and the price forecast."""
    studies: Studies = Studies()
    """The other experience-curve models, and the tests that compare them."""
    scenarios: Scenarios = Scenarios()
    """What the forecasts assume about the future."""
    policy: Policy = Policy()
    """The model of what a feed-in tariff did to demand and cost."""
    sources: Sources = Sources()
    """Which source wins, and where to download from."""
    due: Due = Due()
    """When the next figure of each input is due."""
    loading: Loading = Loading()
    """How to read files that do not say all that is needed."""
    report: Report = Report()
    """What the report shows."""
    publishing: Publishing = Publishing()
    """Swapping a new run in, and keeping old ones."""
    schedule: Schedule = Schedule()
    """What `pvcost schedule` runs, and when."""
    notify: Notify = Notify()
    """Who hears from the scheduler. A webhook's address goes in PVCOST_WEBHOOK_URL."""

    def assumptions(self) -> str:
        """As JSON, those settings that can change a run's results or report."""
        downloading = set(Sources.model_fields) - {"precedence", "closed"}
        operating = dict.fromkeys(["loading", "publishing", "schedule", "notify"], True)
        return self.model_dump_json(exclude={**operating, "sources": downloading})
