"""Lets `dbt build` in this checkout read the extracts while it parses the project.

dbt loads every installed module named dbt_* before it parses, for any project, and the adapter's plugin only after.
Without this module a build gives the same results a few seconds later.
"""

from pathlib import Path

from dbt.flags import get_flags
from dbt.plugins.manager import dbtPlugin

CHECKOUT = Path(__file__).resolve().parent
COMMANDS = ("build", "run", "seed", "test", "retry")  # those that macros/build_hooks.sql reads the extracts for


class HeadStart(dbtPlugin):
    def initialize(self) -> None:
        flags = get_flags()  # type: ignore[no-untyped-call]
        if flags.WHICH in COMMANDS and Path(flags.PROJECT_DIR).resolve() == CHECKOUT:
            from warehouse.build.head_start import head_start  # other projects must not pay for the import

            head_start(CHECKOUT)


plugins = [HeadStart]
