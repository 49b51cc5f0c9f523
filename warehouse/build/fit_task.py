"""One step for one country, as a worker runs it."""

import ctypes
import gc
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

import polars as pl


@dataclass(frozen=True)
class Task:
    step: str
    inputs: dict[str, pl.DataFrame]
    folder: Path


@cache
def _step(name: str) -> Callable[..., dict[str, pl.DataFrame]]:
    run: Callable[..., dict[str, pl.DataFrame]] = import_module(f"warehouse.fits.{name}").run
    gc.freeze()  # so that a collection doesn't walk the modules
    return run


def run_task(task: Task) -> None:
    """The folder appears whole or not at all."""
    run = _step(task.step)
    draft = task.folder.with_suffix(".draft")
    draft.mkdir()
    for name, frame in run(**task.inputs).items():
        frame.write_parquet(draft / f"{name}.parquet", compression="lz4")
    draft.rename(task.folder)
    _release_memory()


def _release_memory() -> None:
    """Or a worker would stay as large as its largest country, beside the SQL that follows."""
    gc.collect()  # the fits' caches hold cycles, and in them large arrays
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)
