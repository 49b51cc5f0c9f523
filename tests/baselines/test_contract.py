"""What every simple baseline promises."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import eye_array

from warehouse.methods.baselines import BASELINES
from warehouse.methods.series import CannotFit

WINDOWS = {
    "linear_trend": 10,
    "median_4_years": 4,
    "mean_5_years": 5,
    "karlinsky_kobak": 5,
    "serfling": 5,
    "spline_trend": 5,
}
CASES = [
    (name, grain) for name in WINDOWS for grain in ("week", "month", "year") if (name, grain) != ("serfling", "year")
]
FIT_YEARS = range(2008, 2020)
every_case = pytest.mark.parametrize(("name", "grain"), CASES)


@every_case
def test_starts_with_the_last_years_that_its_source_uses(planted, name, grain):
    series = planted.counts(grain)
    first = 2008 if (name, grain) == ("spline_trend", "year") else 2020 - WINDOWS[name]
    assert np.array_equal(np.isfinite(BASELINES[name](series, FIT_YEARS).expected), series.year >= first)


@every_case
def test_sees_only_the_fit_years(planted, name, grain):
    series, fit_years = planted.counts(grain), [2012, 2013, 2014, 2016, 2017, 2019, 2030]
    changed = replace(series, deaths=np.where(np.isin(series.year, fit_years), series.deaths, 1e6))
    one, other = BASELINES[name](series, fit_years), BASELINES[name](changed, fit_years)
    slots = eye_array(len(series.year), format="csr")
    np.testing.assert_array_equal(one.expected, other.expected)
    np.testing.assert_array_equal(one.bounds(slots), other.bounds(slots))


@every_case
def test_recovers_a_planted_level_through_gaps(planted, name, grain):
    truth = planted.mean(grain, growth=0)
    is_missing = (truth.year == 2017) | ((truth.year == 2018) & (truth.position == 2))
    forecast = BASELINES[name](replace(truth, deaths=np.where(is_missing, np.nan, truth.deaths)), FIT_YEARS)
    for year in (2020, 2021):  # 2020 has a leap day and a week 53
        slots = truth.year == year
        assert forecast.expected[slots].sum() == pytest.approx(truth.deaths[slots].sum(), rel=0.004)


@pytest.mark.parametrize("name", ["linear_trend", "karlinsky_kobak", "serfling", "spline_trend"])
def test_follows_a_planted_trend_within_ordered_bounds(planted, name):
    truth = planted.mean("week", daily=20_000)
    forecast, year = BASELINES[name](planted.counts("week", scatter=0.002, daily=20_000), FIT_YEARS), truth.year == 2021
    low_70, high_70, low_90, high_90, low_95, high_95 = forecast.bounds(planted.spans(year))[0]
    assert low_95 < low_90 < low_70 < forecast.expected[year].sum() < high_70 < high_90 < high_95
    assert forecast.expected[year].sum() == pytest.approx(truth.deaths[year].sum(), rel=0.005)


@pytest.mark.parametrize("name", WINDOWS)
@pytest.mark.parametrize("seed", range(5))
def test_a_village_gets_no_negative_deaths(planted, name, seed):
    series = planted.counts("week", seed, daily=0.05, growth=-0.1)
    forecast, later = BASELINES[name](series, FIT_YEARS), series.year >= 2020
    assert (forecast.expected[later] >= 0).all()
    assert not (forecast.bounds(planted.spans(later, *np.eye(len(later))[-5:])) < 0).any()


@pytest.mark.parametrize("name", WINDOWS)
def test_says_why_it_cannot_fit(planted, name):
    series = planted.counts("month")
    with pytest.raises(CannotFit, match="has them for 1"):
        BASELINES[name](series, [2006, 2007, 2008])
    with pytest.raises(CannotFit, match="no deaths"):
        BASELINES[name](replace(series, deaths=series.deaths * 0), FIT_YEARS)


def test_a_month_that_is_always_missing_is_named(planted):
    series = planted.counts("month")
    with pytest.raises(CannotFit, match="month 2 is missing"):
        BASELINES["mean_5_years"](replace(series, deaths=np.where(series.position == 2, np.nan, 9)), FIT_YEARS)


@pytest.mark.parametrize("name", BASELINES)
def test_rounding_does_not_move_a_villages_figures(planted, name):
    for seed in range(10):
        series = planted.country(seed)
        deaths = np.random.default_rng(seed).binomial(series.strata.deaths.astype(int), 0.005)
        year, figures = planted.spans(series.year == 2022), []
        for nudged in (deaths * 1.0, deaths * (1 + 1e-11)):
            village = replace(series, deaths=nudged.sum(axis=0), strata=replace(series.strata, deaths=nudged))
            forecast = BASELINES[name](village, FIT_YEARS)
            figures.append(np.r_[year @ forecast.expected, forecast.bounds(year)[0]])
        np.testing.assert_allclose(*figures, rtol=1e-6)
