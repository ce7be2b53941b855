"""One cache for every test's home, so that no fit is made, and no chart drawn, twice."""

from warehouse.home import Home

_ALL = 1_000_000


def share_cache(monkeypatch, folder):
    monkeypatch.setattr(Home, "cache", folder)
    monkeypatch.setattr("pvcost.pipeline.reuse.KEPT", _ALL)
    monkeypatch.setattr("warehouse.publish.draft.KEPT", _ALL)
    monkeypatch.setattr("reports.charts.ahead.KEPT", _ALL)
    monkeypatch.setattr("reports.templating.KEPT", _ALL)
