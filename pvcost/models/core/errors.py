"""Why a model gives no number."""


class ModelError(ValueError):
    """The data cannot support this model. The message says why."""


class NotConvergedError(ModelError):
    """The search for the best parameters did not settle."""


class NotIdentifiedError(ModelError):
    """Many parameters fit the data equally well."""
