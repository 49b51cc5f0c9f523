"""Collects the tables that a country's baselines give."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Sized

import numpy as np
import polars as pl

from warehouse.methods import backtest
from warehouse.methods.comparison import BOUNDS, Comparison, as_frame


def _schema(*, text: str, whole: str = "", real: str = "", flags: str = "", dates: str = "") -> pl.Schema:
    kinds = ((text, pl.String), (dates, pl.Date), (whole, pl.Int32), (real, pl.Float64), (flags, pl.Boolean))
    return pl.Schema({name: kind() for names, kind in kinds for name in names.split()})


SCHEMAS = {
    "excess": _schema(
        text="baseline region grain period sex coverage fitted_on",
        dates="period_start period_end",
        whole="age_from age_to",
        real=f"observed expected {' '.join(BOUNDS)} sigma",
        flags="is_provisional is_estimated",
    ),
    "refusals": _schema(text="baseline region reason"),
    "life_tables": _schema(
        text="baseline region sex", whole="year age", real="q q_raw trend population expected observed"
    ),
    "state_factors": _schema(text="baseline region grain period", real="factor"),
    "sensitivity": _schema(text="region life_table", whole="year", real="trend_share expected observed"),
    "diagnostics": _schema(
        text="baseline region component sex", whole="year week age_from age_to", real="value low_95 high_95"
    ),
    "indices": _schema(
        text="region sex coverage expected_from",
        whole="year",
        real="life_expectancy expected_life_expectancy standardised_rate expected_standardised_rate",
        flags="is_provisional is_estimated",
    ),
    "forecasts": pl.Schema([("region", pl.String), *backtest.SCHEMA.items()]),
}

Constant = str | float | None


class Results:
    """Each call into Polars costs more than a small fit, so the constants are filled in once, at the end."""

    def __init__(self) -> None:
        self._parts: dict[str, list[tuple[pl.DataFrame, dict[str, Constant]]]] = defaultdict(list)
        self._excess: list[tuple[Comparison, dict[str, Constant]]] = []

    def add(self, table: str, rows: pl.DataFrame, **constants: Constant) -> None:
        if rows.height:
            self._parts[table].append((rows, constants))

    def add_excess(self, rows: Comparison, **constants: Constant) -> None:
        self._excess.append((rows, constants))

    def refuse(self, baseline: str, region: str, reason: str) -> None:
        self.add("refusals", pl.DataFrame({"reason": [reason]}), baseline=baseline, region=region)

    def tables(self) -> dict[str, pl.DataFrame]:
        frames = {name: list(_joined(parts)) for name, parts in self._parts.items()}
        if self._excess:
            frames["excess"] = [as_frame([rows for rows, _ in self._excess]).hstack(_constants(self._excess))]
        return {name: _in_schema(frames.get(name, []), schema) for name, schema in SCHEMAS.items()}


def _joined(parts: list[tuple[pl.DataFrame, dict[str, Constant]]]) -> Iterator[pl.DataFrame]:
    alike = defaultdict(list)
    for rows, constants in parts:
        alike[tuple(rows.columns), tuple(rows.dtypes), tuple(constants)].append((rows, constants))
    for group in alike.values():
        yield pl.concat(rows for rows, _ in group).hstack(_constants(group))


def _constants(parts: Sequence[tuple[Sized, dict[str, Constant]]]) -> pl.DataFrame:
    part = np.repeat(np.arange(len(parts)), [len(rows) for rows, _ in parts])
    return pl.DataFrame([constants for _, constants in parts])[part]


def _in_schema(frames: list[pl.DataFrame], schema: pl.Schema) -> pl.DataFrame:
    if not frames:
        return schema.to_frame()
    typed = [rows.cast({name: schema[name] for name in rows.columns}) for rows in frames]
    return pl.concat([schema.to_frame(), *typed], how="diagonal").fill_nan(None)
