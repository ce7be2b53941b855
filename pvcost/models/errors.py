"""Why a model gives no number."""


class ModelError(ValueError):
    """The data cannot support this model. The message says why."""
