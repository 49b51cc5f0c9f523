"""The time-series baselines of one region."""

from collections import defaultdict
from contextlib import suppress
from functools import cache
from itertools import count

import numpy as np
import polars as pl

from warehouse.fits.indices import ExpectedByAge
from warehouse.fits.inputs import Region, Settings
from warehouse.fits.results import Results
from warehouse.methods.backtest import backtest
from warehouse.methods.baselines import BASELINES
from warehouse.methods.cells import AGES, Cells, reported_cells
from warehouse.methods.comparison import Comparison
from warehouse.methods.counts import Counts
from warehouse.methods.ensemble import ensemble
from warehouse.methods.gam.forecast import GamForecast
from warehouse.methods.series import CannotFit, Forecast, Ints, Series
from warehouse.methods.spans import Slots, calendar_spans
from warehouse.methods.time_series import (
    Covered,
    as_series,
    compare_groups,
    compare_totals,
    expected_by_age,
    finest_strata,
)

FitYears = tuple[int, ...]


class TimeSeries:
    def __init__(self, region: Region, settings: Settings, results: Results) -> None:
        self.region, self.settings, self.results = region, settings, results
        self.expected_by_age: ExpectedByAge | None = None
        self._keys: dict[tuple[str, str], int] = defaultdict(count().__next__)
        # The ensemble and the single baselines share their fits. A source is an index into the region's deaths.
        self.series, self.forecast, self.covered = cache(self._series), cache(self._forecast), cache(self._covered)

    def add_baselines(self) -> None:
        wanted = self.settings.baselines.drop_nulls("fitted_on").select("baseline", "fitted_on", "starts_with")
        for baseline, grains, starts_with in wanted.iter_rows() if self.region.deaths else ():
            self._add_baseline(baseline, grains.split(), self.settings.fit_years(starts_with))

    def add_backtests(self) -> bool:
        """On the finest deaths that go back far enough. Returns whether there are any."""
        for source in self._sources(["week", "month"]) if self.settings.baselines["fitted_on"].count() else ():
            if (forecasts := backtest(self.series(source, self.settings.fit_years())[0])).height:
                self.results.add("forecasts", forecasts, region=self.region.name)
                return True
        return False

    def _sources(self, grains: list[str]) -> list[int]:
        """By grain, and within it the coverage that has more of the fit years first."""
        deaths = self.region.deaths

        def rank(source: int) -> tuple[int, int]:
            in_fit = np.isin(deaths[source].slots.year, self.settings.fit_years())
            return grains.index(deaths[source].slots.grain), -np.isfinite(
                deaths[source].cumulative[0, in_fit, AGES]
            ).sum()

        return sorted((source for source, counts in enumerate(deaths) if counts.slots.grain in grains), key=rank)

    def _add_baseline(self, baseline: str, grains: list[str], fit_years: FitYears) -> None:
        """Each span comes from the first kind of deaths that covers it and can be fitted."""
        reasons: list[str] = []
        done: set[int] = set()
        for source in self._sources(grains):
            counts, covered = self.region.deaths[source], self.covered(source, fit_years[0], frozenset(done))
            if covered.spans.is_empty():
                continue
            try:
                parts = self._compare(baseline, source, fit_years, covered)
            except CannotFit as reason:
                reasons.append(f"by {counts.slots.grain}: {reason}")
                continue
            labels = {"baseline": baseline, "region": self.region.name, "coverage": counts.coverage}
            for rows, keys in parts:
                self.results.add_excess(rows, fitted_on=counts.slots.grain, **labels)
                done.update(np.unique(keys[rows.span]).tolist())
        if not done:
            nothing = f"needs deaths by {' or '.join(grains)} for the fit years {fit_years[0]} to {fit_years[-1]}"
            self.results.refuse(baseline, self.region.name, "; ".join(dict.fromkeys(reasons)) or nothing)

    def _covered(self, source: int, first_year: int, without: frozenset[int]) -> Covered:
        if without:
            whole = self.covered(source, first_year, frozenset())
            return whole.where(~np.isin(whole.keys, list(without)))
        counts = self.region.deaths[source]
        slots = counts.slots
        spans = calendar_spans(int(slots.year[0]), int(slots.year[-1]), self.settings.periods)
        if slots.grain == "week":
            spans = pl.concat([spans, slots.spans()])
        spans = spans.filter(pl.col("period_end").dt.year() >= first_year).rechunk()
        # With the grain, since a user may call any period `2021`.
        names = zip(spans["grain"].to_list(), spans["period"].to_list(), strict=True)
        return Covered.of(counts, spans, np.array([self._keys[name] for name in names], dtype=np.int64))

    def _series(self, source: int, fit_years: FitYears) -> tuple[Series, Cells | None]:
        counts = self.region.deaths[source]
        strata = finest_strata(counts, self.region.stocks, fit_years)
        return as_series(counts, self.region.stocks, strata, self.region.is_southern), strata

    def _forecast(self, baseline: str, source: int, fit_years: FitYears) -> Forecast:
        series, _ = self.series(source, fit_years)
        if baseline != "ensemble":
            return BASELINES[baseline](series, fit_years)
        members = {}
        for name in BASELINES:
            with suppress(CannotFit):
                members[name] = self.forecast(name, source, fit_years[-10:])
        return ensemble(series, fit_years, members, self.settings.parameters)

    def _compare(
        self, baseline: str, source: int, fit_years: FitYears, covered: Covered
    ) -> list[tuple[Comparison, Ints]]:
        """Rows, and the keys of their spans."""
        counts = self.region.deaths[source]
        forecast = self.forecast(baseline, source, fit_years)
        _, strata = self.series(source, fit_years)
        estimated_population = self.region.stocks.is_estimated_at(counts.slots.year)
        if isinstance(forecast, GamForecast):
            self.results.add("diagnostics", forecast.diagnostics, baseline=baseline, region=self.region.name)
        if not (isinstance(forecast, GamForecast) and forecast.exposure and strata):
            is_estimated = estimated_population & getattr(forecast, "uses_ages", False)
            return [(compare_totals(covered, forecast, is_estimated), covered.keys)]
        self._keep_ages(baseline, counts, forecast, strata)
        groups, is_week = self.settings.age_groups, (covered.spans["grain"] == "week").to_numpy()
        parts = []
        for chosen, ages in ((~is_week, groups), (is_week, groups.filter("by_week"))):
            spans = covered.spans.filter(chosen)
            rows = compare_groups(counts, spans, forecast, estimated_population, strata, reported_cells(ages))
            parts.append((rows, covered.keys[chosen]))
        return parts

    def _keep_ages(self, baseline: str, counts: Counts, forecast: GamForecast, strata: Cells) -> None:
        years = Slots.of_years("year", int(counts.slots.year[0]), int(counts.slots.year[-1]))
        cumulative = expected_by_age(counts, years.spans(), forecast, strata)
        self.expected_by_age = self.expected_by_age or ExpectedByAge(baseline, counts.coverage, years.year, cumulative)
