"""Forecasts of years that are known, from the years before them; see docs/baselines.md."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.sparse import csr_array

from warehouse.methods.baselines.window import usable_years
from warehouse.methods.ensemble.cases import ALL_YEARS
from warehouse.methods.ensemble.error_terms import SEASONS, TERMS, ErrorTerms, season_numbers
from warehouse.methods.ensemble.parameters import ENSEMBLE, MEMBERS
from warehouse.methods.series import CannotFit, Floats, Series

ORIGINS = range(2012, 2017)
HORIZON = 3
LEAST_FIT_YEARS, MOST_FIT_YEARS = 5, 10

Columns = dict[str, NDArray[Any]]
SCHEMA = pl.Schema(
    {
        "baseline": pl.String,
        "origin": pl.Int64,  # the last year that the forecast saw
        "horizon": pl.Int64,
        "grain": pl.String,  # week, year or ALL_YEARS
        "position": pl.Int64,  # the week, or else 1
        "season": pl.String,  # of a week
        **dict.fromkeys(("observed", "expected", "low_95", "high_95", *TERMS), pl.Float64),
    }
)


def backtest(series: Series, origins: Sequence[int] = ORIGINS) -> pl.DataFrame:
    """Every member's forecast of each year after each origin, and of its weeks if the series has weeks.

    The ensemble's rows hold its TERMS and no forecast, which has to wait for the other countries' backtests.
    """
    parts = [part for origin in origins for part in _forecasts_from(series, origin)]
    if not parts:
        return SCHEMA.to_frame()
    columns = {
        name: np.concatenate([part[name] if name in part else np.full(len(part["origin"]), np.nan) for part in parts])
        for name in SCHEMA
    }
    texts = {name: columns[name].tolist() for name, kind in SCHEMA.items() if kind == pl.String}
    return pl.DataFrame(columns | texts, SCHEMA, nan_to_null=True)


def as_known_at(series: Series, origin: int) -> Series:
    """The series without the deaths after the year `origin`. The population stays."""
    blank = np.where(series.year > origin, np.nan, 0)
    strata = series.strata and replace(series.strata, deaths=series.strata.deaths + blank)
    return replace(series, deaths=series.deaths + blank, strata=strata)


def _forecasts_from(series: Series, origin: int) -> Iterator[Columns]:
    past = as_known_at(series, origin)
    fit_years = usable_years(past, range(origin - MOST_FIT_YEARS + 1, origin + 1)).tolist()
    if len(fit_years) < LEAST_FIT_YEARS or origin not in fit_years:
        return
    try:
        errors = ErrorTerms.of(past, fit_years)
    except CannotFit:
        return
    targets, spans = _targets(series, origin)
    if not spans.shape[0]:
        return
    yield _rows(ENSEMBLE, targets, TERMS, errors.variances(spans))
    for name, baseline in MEMBERS.items():
        with suppress(CannotFit):
            forecast = baseline(past, fit_years)
            figures = np.column_stack([spans @ forecast.expected, forecast.bounds(spans)[:, -2:]])
            rows = _rows(name, targets, ("expected", "low_95", "high_95"), figures)
            is_forecast = ~np.isnan(rows["expected"])
            yield {column: values[is_forecast] for column, values in rows.items()}


def _rows(baseline: str, targets: Columns, names: Sequence[str], figures: Floats) -> Columns:
    labels = {"baseline": np.full(len(figures), baseline, dtype=object)}
    return targets | labels | dict(zip(names, figures.T, strict=True))


def _targets(series: Series, origin: int) -> tuple[Columns, csr_array]:
    """The spans to forecast, and their weights. A span is the sum of its slots that have deaths."""
    years = usable_years(series, range(origin + 1, origin + HORIZON + 1))
    in_year = np.equal.outer(years, series.year) & ~np.isnan(series.deaths)
    weeks = np.flatnonzero(in_year.any(axis=0) & (series.grain == "week"))
    whole = [in_year.any(axis=0)] if len(years) == HORIZON else []
    spans = csr_array(np.vstack([in_year, *whole, np.equal.outer(weeks, np.arange(len(series.year)))]), dtype=float)
    longer = len(years) + len(whole)
    return {
        "origin": np.full(spans.shape[0], origin),
        "horizon": np.r_[years - origin, np.full(len(whole), HORIZON), series.year[weeks] - origin],
        "grain": np.array(["year"] * len(years) + [ALL_YEARS] * len(whole) + ["week"] * len(weeks), dtype=object),
        "position": np.r_[np.full(longer, 1), series.position[weeks]],
        "season": np.array([None] * longer + [SEASONS[n] for n in season_numbers(series)[weeks]], dtype=object),
        "observed": spans @ series.deaths,
    }, spans
