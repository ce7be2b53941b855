"""Published estimates, from the samples."""

import pandas as pd

from tests.support.files import sample


def published(dataset, method, specification=""):
    rows = pd.read_csv(sample("reference/reference_estimates.csv"))
    chosen = rows.dataset.str.startswith(dataset) & rows.method.str.endswith(method)
    return rows[chosen & rows.specification.str.contains(specification, regex=False)].set_index(
        "term"
    )
