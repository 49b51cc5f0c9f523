"""A country's inputs, as the baselines take them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from warehouse.methods.counts import Counts
from warehouse.methods.ensemble.parameters import Parameters, parameters_for
from warehouse.methods.stocks import Stocks


@dataclass(frozen=True)
class Region:
    name: str
    deaths: list[Counts]  # by year, then month, then week
    stocks: Stocks
    is_southern: bool

    def residents(self, *grains: str) -> list[Counts]:
        return [counts for counts in self.deaths if counts.coverage == "residents" and counts.slots.grain in grains]


@dataclass(frozen=True)
class Settings:
    country: dict[str, Any]  # its row of seeds/settings/countries.csv, with the defaults filled in
    baselines: pl.DataFrame
    periods: pl.DataFrame
    age_groups: pl.DataFrame
    ensemble_parameters: pl.DataFrame

    def fit_years(self, starts_with: str = "first_fit_year") -> tuple[int, ...]:
        first = self.country[starts_with] or self.country["first_fit_year"]
        left_out = {int(year) for year in (self.country["years_left_out"] or "").split()}
        return tuple(year for year in range(first, self.country["last_fit_year"] + 1) if year not in left_out)

    @cached_property
    def parameters(self) -> Parameters:
        return parameters_for(self.ensemble_parameters, self.country["country"])

    def wants(self, baseline: str) -> bool:
        return baseline in self.baselines["baseline"]
