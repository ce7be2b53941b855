import pytest

from pvcost.analyses.history import read_history


@pytest.fixture
def world(bundled):
    """The bundled World prices, 1976-2024."""
    return read_history(bundled, "World", 1976)
