"""Settings for how pvcost runs. None of them changes a number."""

from typing import Annotated

from pydantic import Field

from warehouse.settings.section import Section


class Publishing(Section):
    wait_seconds: Annotated[float, Field(ge=0)] = 20
    """How long to wait for another run or a read-write session before giving up."""
