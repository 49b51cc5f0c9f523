"""Which kind of deaths each span's excess comes from."""

from datetime import date

import numpy as np
import polars as pl

from warehouse.fits.inputs import Region, Settings
from warehouse.fits.results import Results
from warehouse.fits.time_series import TimeSeries
from warehouse.methods.cells import AGES
from warehouse.methods.counts import counts_of
from warehouse.methods.spans import Slots
from warehouse.methods.stocks import Stocks


def ten_a_day(grain, first, last):
    slots = Slots.covering(grain, np.datetime64(first), np.datetime64(last))
    return pl.DataFrame({"period_start": slots.start, "year": slots.year, "deaths": 10.0 * slots.days}).with_columns(
        grain=pl.lit(grain),
        coverage=pl.lit("residents"),
        sex=pl.lit("total"),
        age_to=pl.lit(None, pl.Int32),
        is_provisional=False,
    )


def test_months_give_what_weeks_do_not_cover_even_if_a_period_is_named_like_that_year():
    deaths = pl.concat([ten_a_day("week", "2014-12-29", "2021-01-03"), ten_a_day("month", "2015-01-01", "2021-12-31")])
    nobody = Stocks(0, np.full((3, 1, AGES + 1), np.nan), np.array([False]))
    settings = Settings(
        {"country": "XX", "first_fit_year": 2015, "last_fit_year": 2019, "years_left_out": None},
        pl.DataFrame({"baseline": "mean_5_years", "fitted_on": "week month", "starts_with": "first_fit_year"}),
        pl.DataFrame({"period": "2021", "period_start": date(2020, 3, 1), "period_end": date(2020, 3, 10)}),
        age_groups=pl.DataFrame(),
        ensemble_parameters=pl.DataFrame(),
    )
    results = Results()

    TimeSeries(Region("XX", counts_of(deaths), nobody, is_southern=False), settings, results).add_baselines()

    rows = results.tables()["excess"].filter(pl.col("period").is_in(["2020", "2021"]))
    assert sorted(rows["grain", "period", "fitted_on", "observed"].rows()) == [
        ("period", "2021", "week", 100),
        ("year", "2020", "week", 3660),
        ("year", "2021", "month", 3650),
    ]
