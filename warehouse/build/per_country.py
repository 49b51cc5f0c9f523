"""Runs a step for each country, in parallel, and only for those whose inputs changed."""

import hashlib
import shutil
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyRelation

from warehouse.build.fit_task import Task, run_task
from warehouse.build.workers import run_in_parallel
from warehouse.paths import PACKAGE, work_dir
from warehouse.sql_text import exact_pattern, literal

ROWS_IN_MEMORY = 400_000
# Stands in where there is no country at all, so that every output still has a file with its columns.
NO_COUNTRY = ""


def per_country(step: str, *, shared: Mapping[str, DuckDBPyRelation], **inputs: DuckDBPyRelation) -> pl.DataFrame:
    """Calls `warehouse.fits.<step>.run` with each country's rows of `inputs`, and all the rows of `shared`.

    The countries are those of the first input. The result lists the stored tables, for the macro `fit_output`.
    """
    common = {name: relation.order("all").pl() for name, relation in shared.items()}
    digests = [_digests(relation) for relation in inputs.values()]
    countries = sorted(digests[0], key=lambda country: (-digests[0][country][0], country)) or [NO_COUNTRY]
    base = _checksum(_code_version(), *(frame.write_csv() for frame in common.values()))
    root = work_dir() / "fits" / step
    folders = {
        country: root / _checksum(base, country, *(str(digest.get(country)) for digest in digests))
        for country in countries
    }
    _keep_only(root, set(folders.values()))
    stale = [country for country in countries if not folders[country].is_dir()]
    rows = {country: digest[0] for country, digest in digests[0].items()}
    tasks = (
        Task(step, frames | common, folders[country])
        for country, frames in chain.from_iterable(_fetch(inputs, batch) for batch in _batches(stale, rows))
    )
    run_in_parallel(run_task, tasks, f"Fitting {step}", len(stale))
    files = [
        (country, path.stem, exact_pattern(path), country in stale)
        for country, folder in folders.items()
        for path in folder.iterdir()
    ]
    return pl.DataFrame(files, ["country", "output", "path", "was_refitted"], orient="row")


def _digests(relation: DuckDBPyRelation) -> dict[str, tuple[int, int]]:
    """The number of each country's rows, and a hash that doesn't depend on their order."""
    rows = relation.aggregate("country, count(*), sum(hash(*columns(*)))", "country").fetchall()
    return {country: (count, digest) for country, count, digest in rows}


def _checksum(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:24]


@cache
def _code_version() -> str:
    sources = sorted([*PACKAGE.glob("methods/**/*.py"), *PACKAGE.glob("fits/**/*.py")])
    return _checksum(*(path.read_text("utf-8") for path in sources), *map(version, ("numpy", "scipy", "polars")))


def _keep_only(root: Path, folders: set[Path]) -> None:
    root.mkdir(parents=True, exist_ok=True)
    for folder in set(root.iterdir()) - folders:
        shutil.rmtree(folder)


def _batches(countries: list[str], rows: Mapping[str, int]) -> Iterator[list[str]]:
    batch: list[str] = []
    for country in countries:
        batch.append(country)
        if sum(rows.get(member, 0) for member in batch) > ROWS_IN_MEMORY:
            yield batch
            batch = []
    if batch:
        yield batch


def _fetch(
    inputs: Mapping[str, DuckDBPyRelation], countries: list[str]
) -> Iterator[tuple[str, dict[str, pl.DataFrame]]]:
    wanted = f"country in ({', '.join(map(literal, countries))})"
    frames = {name: relation.filter(wanted).pl() for name, relation in inputs.items()}
    parts = {name: frame.partition_by("country", as_dict=True) for name, frame in frames.items()}
    for country in countries:
        yield country, {name: parts[name].get((country,), frames[name].clear()) for name in frames}
