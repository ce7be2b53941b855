import numpy as np
from scipy import stats

from tests.analyses.study import assert_rows


def bell_mccaffrey(gaps, weights):
    """A weighted mean's error and degrees of freedom, with Satterthwaite's eigenvalues."""
    shares = weights / weights.sum()
    loads = shares**2 / (1 - 2 * shares + shares @ shares)
    centring = np.eye(len(gaps)) - shares
    roots = np.linalg.eigvalsh(centring.T @ np.diag(loads) @ centring)
    return np.sqrt(loads @ (gaps - shares @ gaps) ** 2), roots.sum() ** 2 / (roots @ roots)


def gap_columns(gaps, weights, level):
    mean, (error, freedom) = np.average(gaps, weights=weights), (np.nan, np.nan)
    if len(gaps) >= 3:
        equal = stats.sem(gaps), len(gaps) - 1.0
        error, freedom = bell_mccaffrey(gaps, weights) if np.ptp(weights) else equal
    low, high = stats.t.interval(1 - level, freedom, mean, error)
    verdict = "above" if low > 0 else "below" if high < 0 else "consistent"
    return {
        "firms": len(gaps),
        "gap_usd_per_w": mean,
        "gap_low_usd_per_w": low,
        "gap_high_usd_per_w": high,
        "degrees_of_freedom": freedom,
        "p_value": 2 * stats.t.sf(abs(mean / error), freedom),
        "significance_level": level,
        "verdict": verdict if len(gaps) >= 3 else "too few firms",
    }


def test_price_less_esp_is_tested_within_firms_at_the_chosen_level(study):
    expected, level = [], study.settings.esp.significance_level
    costs = study.frame("mart.firm_costs", in_industry=True)
    for (period, grain), firms in costs.groupby(["period", "grain"]):
        gaps = (firms.asp_usd_per_w - firms.esp_usd_per_w).to_numpy()
        weightings = {"shipments": firms.shipments_me_mw.to_numpy(), "equal": np.ones(len(gaps))}
        expected += [
            {"period": period, "grain": grain, "weighting": name}
            | gap_columns(gaps, weights, level)
            for name, weights in weightings.items()
        ]
    assert {row["verdict"] for row in expected} > {"consistent"}
    assert_rows(study.results("equilibrium_tests"), expected, "period, weighting")
