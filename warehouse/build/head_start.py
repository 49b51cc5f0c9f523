"""Uses the seconds in which dbt starts up on one core."""

import gc
from contextlib import suppress
from pathlib import Path

from warehouse.build.inputs import read_ahead
from warehouse.build.lock import lock_output
from warehouse.build.workers import OBJECTS_BETWEEN_COLLECTIONS
from warehouse.errors import WarehouseError
from warehouse.paths import fix_folders


def head_start(home: Path) -> None:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    with suppress(WarehouseError, OSError):  # the build meets the same trouble, and reports it
        fix_folders(home)
        lock_output()
        read_ahead()
