"""The life-table baselines of a country and its states."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import polars as pl

from warehouse.fits.indices import ExpectedByAge
from warehouse.fits.inputs import Region, Settings
from warehouse.fits.life_table_deaths import by_age, residents_deaths
from warehouse.fits.life_table_inputs import LifeTableInputs
from warehouse.fits.results import Results
from warehouse.methods.backtest import HORIZON, MOST_FIT_YEARS, ORIGINS
from warehouse.methods.cells import AGES, SEXES, cumulate_ages, reported_cells
from warehouse.methods.comparison import compare
from warehouse.methods.counts import Observed, observe_first
from warehouse.methods.life_table.fitting import LEAST_AGES
from warehouse.methods.life_table.months import month_shares, spread_over_months
from warehouse.methods.life_table.scatter import prediction_bounds, scatter, scatter_of_spans
from warehouse.methods.life_table.state_factors import state_factors
from warehouse.methods.life_table.table import (
    Cohorts,
    GenerationTable,
    close_ages,
    count_single_ages,
    leap_factor,
    single_ages,
)
from warehouse.methods.series import CannotFit, Floats
from warehouse.methods.spans import Slots, calendar_spans

FITTED, PUBLISHED = "fitted_life_table", "published_life_table"


def add_life_tables(
    regions: list[Region], rows: pl.DataFrame, settings: Settings, results: Results
) -> dict[str, ExpectedByAge]:
    """The nation comes first. Returns what the fitted table expects in each region."""
    try:
        country = _Country(regions, rows, settings, results)
    except CannotFit as reason:
        country, lack = None, str(reason)
    expected = {}
    for baseline in filter(settings.wants, (FITTED, PUBLISHED)):
        try:
            if country is None:
                raise CannotFit(lack)
            if baseline == FITTED:
                expected = country.add_fitted()
            else:
                country.add_published()
        except CannotFit as reason:
            for region in regions:
                results.refuse(baseline, region.name, str(reason))
    return expected


class _Country:
    def __init__(self, regions: list[Region], rows: pl.DataFrame, settings: Settings, results: Results) -> None:
        self.regions, self.settings, self.results = regions, settings, results
        stocks = regions[0].stocks
        ages = int(count_single_ages(stocks.cumulative).max())
        if ages < LEAST_AGES:
            raise CannotFit(f"needs the nation's population by sex and single age, up to {LEAST_AGES - 1} at least")
        fit_years = settings.fit_years()
        first, last = min(fit_years[0], ORIGINS[0] - MOST_FIT_YEARS + 1), max(fit_years[-1], stocks.last_year)
        self.year_slots, self.months = Slots.of_years("year", first, last), Slots.of_years("month", first, last)
        self.years = self.year_slots.year
        self.in_fit = np.isin(self.years, fit_years)
        self.spans = calendar_spans(first, last, settings.periods)
        self.cells = reported_cells(settings.age_groups)
        self.sources = residents_deaths(regions, self.year_slots, self.months)
        self.cohorts = [
            Cohorts.of(self.years, *(single_ages(region.stocks.at(self.years + ahead), ages) for ahead in (0, 1)))
            for region in regions
        ]
        self.deaths = by_age(self.sources[0], self.year_slots)
        self.inputs = LifeTableInputs(rows, self.cohorts[0], self.deaths, settings.country["top_ages"] == "closed")

    def add_fitted(self) -> dict[str, ExpectedByAge]:
        table, raw = self.inputs.fitted(self.in_fit)
        self._add_table(FITTED, table, raw)
        self._add_backtests()
        return self._add_excess(FITTED, table)

    def add_published(self) -> None:
        own = self.settings.country
        trend = self.inputs.trend(own["trend_table"], self.in_fit)
        table = self.inputs.published(own["base_table"], trend * own["trend_share"])
        self._add_table(
            PUBLISHED, table, np.where((self.years == table.base_year)[:, None], table.base[:, None], np.nan)
        )
        self._add_excess(PUBLISHED, table)
        self._add_sensitivity(trend)

    def _add_table(self, baseline: str, table: GenerationTable, raw: Floats) -> None:
        ages = table.base.shape[1]
        sex, year, age = np.indices((2, len(self.years), ages + 1)).reshape(3, -1)

        def column(values: Floats) -> Floats:
            values = np.broadcast_to(values, (2, len(self.years), values.shape[-1]))
            return np.pad(values, ((0, 0), (0, 0), (0, ages + 1 - values.shape[-1])), constant_values=np.nan).ravel()

        columns = {
            "sex": np.array(SEXES)[sex + 1],
            "year": self.years[year],
            "age": age,
            "q": column(table.q(self.years)),
            "q_raw": column(raw),
            "trend": column(table.trend[:, None]),
            "population": column(close_ages(self.cohorts[0].people, ages)),
            "expected": column(self.cohorts[0].deaths(table)),
            "observed": column(single_ages(self.deaths, ages)[..., :-1]),
        }
        rows = pl.DataFrame(columns).filter(pl.col("year") >= self.settings.fit_years()[0])
        self.results.add("life_tables", rows, baseline=baseline, region=self.regions[0].name)

    @cached_property
    def _observed(self) -> list[Observed]:
        return [observe_first(sources, self.cells, self.spans) for sources in self.sources]

    @cached_property
    def _month_shares(self) -> Floats:
        is_used = self.in_fit & (self.years >= (self.settings.country["month_shares_first_year"] or 0))
        months = by_age(self.sources[0], self.months)
        return month_shares(months[:, np.repeat(is_used, 12)], self.years[is_used])

    def _unadjusted(self, cohorts: Cohorts, table: GenerationTable) -> Floats:
        """What the national table expects, as a cumulative array over the spans."""
        in_365_days = close_ages(cohorts.deaths_in_365_days(table), table.base.shape[1])
        by_year = cumulate_ages(in_365_days * leap_factor(self.years)[:, None])
        by_month = cumulate_ages(spread_over_months(in_365_days, self.years, self._month_shares))
        periods = self.spans[len(self.years) + len(self.months) :]
        by_period = np.full((len(SEXES), periods.height, AGES + 1), np.nan)
        for slots, cumulative in ((self.months, by_month), (self.year_slots, by_year)):
            weights, is_formed = slots.weights(periods)
            by_period[:, is_formed] = np.stack([weights @ of_sex for of_sex in cumulative])[:, is_formed]
        return np.concatenate([by_year, by_month, by_period], axis=1)

    def _add_excess(self, baseline: str, table: GenerationTable) -> dict[str, ExpectedByAge]:
        cells, observed, years = self.cells, self._observed, len(self.years)
        unadjusted = [self._unadjusted(cohorts, table) for cohorts in self.cohorts]
        totals = np.array([cumulative[0, :, AGES] for cumulative in unadjusted])
        fit_deaths = np.array([np.where(self.in_fit, own.deaths[0, :years], np.nan) for own in observed])
        factors = np.ones(totals.shape)
        if len(self.regions) > 1:
            factors[1:] = state_factors(fit_deaths[1:], totals[1:, :years], totals[1:], totals[0])
            # A month takes its year's factor, so that the months add up to the year.
            factors[:, years : 13 * years] = np.repeat(factors[:, :years], 12, axis=1)
        is_shown = (self.spans["period_start"].dt.year() >= self.settings.fit_years()[0]).to_numpy()
        by_region = {}
        for region, own, cumulative, factor in zip(self.regions, observed, unadjusted, factors, strict=True):
            cumulative = cumulative * np.where(is_shown, factor, np.nan)[:, None]
            expected = cells.counts(cumulative)
            sigma, count = scatter_of_spans(own.deaths - expected, self.spans, self.in_fit)
            is_estimated = [
                region.stocks.is_estimated_at(self.spans[day].dt.year().to_numpy())
                for day in ("period_start", "period_end")
            ]
            rows = compare(
                cells,
                self.spans,
                own,
                expected,
                bounds=prediction_bounds(expected, sigma, count),
                sigma=sigma,
                has_estimated_input=np.any(is_estimated, axis=0),
            )
            labels = {"baseline": baseline, "region": region.name}
            self.results.add_excess(rows, coverage="residents", fitted_on="year", **labels)
            if not rows:
                self.results.refuse(
                    baseline, region.name, "needs its own population, and residents' deaths in three fit years"
                )
            elif region is not self.regions[0]:
                shown = self.spans.select("grain", "period", factor=pl.Series(factor)).filter(
                    is_shown & ~np.isnan(factor)
                )
                self.results.add("state_factors", shown.filter(pl.col("grain") != "month"), **labels)
            by_region[region.name] = ExpectedByAge(baseline, "residents", self.years, cumulative[:, :years])
        return by_region

    def _national_totals(self, table: GenerationTable) -> tuple[Floats, Floats]:
        return self.deaths[0, :, AGES], self.cohorts[0].deaths(table).sum(axis=(0, 2))

    def _add_sensitivity(self, trend: Floats) -> None:
        fit_years = self.settings.fit_years()
        for name in self.inputs.official_names(fit_years[0], fit_years[-1]):
            with suppress(CannotFit):
                table = self.inputs.published(name, trend)
                for share in (0, 0.5, 1):
                    observed, expected = self._national_totals(replace(table, trend=trend * share))
                    rows = pl.DataFrame({"year": self.years, "observed": observed, "expected": expected})
                    rows = rows.filter((self.years > fit_years[-1]) & ~np.isnan(observed + expected))
                    self.results.add(
                        "sensitivity", rows, region=self.regions[0].name, life_table=name, trend_share=share
                    )

    def _add_backtests(self) -> None:
        for origin in ORIGINS:
            horizon = self.years - origin
            in_fit = (horizon <= 0) & (horizon > -MOST_FIT_YEARS)
            with suppress(CannotFit):
                observed, expected = self._national_totals(self.inputs.fitted(in_fit)[0])
                sigma, count = scatter((observed - expected)[in_fit])
                *_, low, high = prediction_bounds(expected, sigma, count).T
                columns = {
                    "horizon": horizon,
                    "observed": observed,
                    "expected": expected,
                    "low_95": low,
                    "high_95": high,
                }
                rows = pl.DataFrame(columns).filter(
                    (horizon > 0) & (horizon <= HORIZON) & ~np.isnan(observed + expected)
                )
                labels = {"baseline": FITTED, "region": self.regions[0].name, "grain": "year"}
                self.results.add("forecasts", rows, origin=origin, position=1, **labels)
