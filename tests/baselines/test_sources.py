"""Each baseline against its source's figures, or against other software."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest
import statsmodels.api as sm

from warehouse.methods.baselines import BASELINES
from warehouse.methods.series import CannotFit

FIT_YEARS = range(2010, 2020)
Z_95 = 1.959964
# Kuhbandner and Reitzner (2022), table 4.
GERMAN_DEATHS_PER_365_DAYS = [858768, 852328, 867206, 893825, 868356, 925200, 908410, 932263, 954874, 939520]
GERMAN_LINE = [849062, 860398, 871735, 883071, 894407, 905743, 917079, 928416, 939752, 951088]


@pytest.mark.parametrize("grain", ["year", "month"])
def test_linear_trend_gives_the_printed_line_and_sigma(planted, grain):
    series = planted.mean(grain, first=2010, last=2019)
    index = series.year - 2010
    years = np.bincount(index, series.days) / 365
    scale = GERMAN_DEATHS_PER_365_DAYS * years / np.bincount(index, series.deaths)
    forecast = BASELINES["linear_trend"](replace(series, deaths=series.deaths * scale[index]), FIT_YEARS)
    assert round(forecast.sigma) == 14162
    assert np.bincount(index, forecast.expected) / years == pytest.approx(GERMAN_LINE, abs=1)
    assert forecast.bounds(planted.spans(series.year == 2019))[0, 5] == pytest.approx(951088 + Z_95 * 14162, abs=2)


def test_linear_trend_has_no_bounds_for_part_of_a_year(planted):
    series = planted.counts("month")
    assert np.isnan(
        BASELINES["linear_trend"](series, FIT_YEARS).bounds(planted.spans(series.start == series.start[-1]))
    ).all()


@pytest.mark.parametrize(("name", "average"), [("mean_5_years", 40), ("median_4_years", 35)])
def test_averages_take_the_same_week_and_week_52_for_week_53(planted, name, average):
    series = planted.calendar("week", 2015, 2020)
    levels = np.array([10, 20, 30, 40, 100, 7])[series.year - 2015]
    forecast = BASELINES[name](replace(series, deaths=levels + 1000.0 * series.position), FIT_YEARS)
    assert list(forecast.expected[series.year == 2020]) == [average + 1000 * week for week in [*range(1, 53), 52]]


@pytest.mark.parametrize(("country", "printed"), [("JPN", [-28004, 14857]), ("BRA", [192739, 473717])])
def test_karlinsky_kobak_gives_the_authors_excess(planted, extracts, country, printed):
    table = pl.read_csv(extracts / "world/world_mortality/world_mortality.csv", infer_schema_length=None)
    deaths = table.filter(pl.col("year") <= 2021, iso3c=country).sort("year", "time")["deaths"].to_numpy()
    series = replace(planted.calendar("month", 2015, 2021), deaths=deaths)
    excess = deaths - BASELINES["karlinsky_kobak"](series, FIT_YEARS).expected
    assert [excess[series.year == year].sum() for year in (2020, 2021)] == pytest.approx(printed, abs=10)


def test_karlinsky_kobak_agrees_with_statsmodels(planted):
    series = planted.counts("week", first=2015)
    design = np.column_stack([series.year, np.eye(52)[np.minimum(series.position, 52) - 1]])
    fitted, year = (series.year < 2020) & (series.position < 53), series.year == 2020
    model = sm.OLS(series.deaths[fitted], design[fitted]).fit()
    total = model.t_test(design[year].sum(axis=0))
    high = total.effect.item() + Z_95 * np.sqrt(total.sd.item() ** 2 + 53 * model.scale)
    forecast = BASELINES["karlinsky_kobak"](series, FIT_YEARS)
    assert forecast.expected == pytest.approx(model.predict(design))
    assert forecast.bounds(planted.spans(year))[0, 5] == pytest.approx(high)


def test_serfling_agrees_with_statsmodels_and_the_euromomo_threshold(planted):
    series = planted.counts("week", first=2015)
    week = np.arange(len(series.year))
    angle = 2 * np.pi * week * 7 / 365.25
    design = np.column_stack([week**0, week, np.sin(angle), np.cos(angle)])
    fitted = (series.year < 2020) & np.isin(series.position, np.r_[15:27, 36:46])
    model = sm.GLM(series.deaths[fitted], design[fitted], family=sm.families.Poisson()).fit(scale="X2")
    mean, log_variance = model.predict(design), design[-1] @ model.cov_params() @ design[-1]
    spread = np.sqrt(4 / 9 * mean[-1] ** (1 / 3) * (model.scale + log_variance * mean[-1]))
    forecast = BASELINES["serfling"](series, FIT_YEARS)
    assert forecast.expected == pytest.approx(mean)
    high = forecast.bounds(planted.spans(week == week[-1]))[0, 5]
    assert high == pytest.approx((mean[-1] ** (2 / 3) + Z_95 * spread) ** 1.5)


@pytest.mark.parametrize(
    ("grain", "is_southern", "epidemic"), [("week", False, 6), ("week", True, 24), ("month", True, 6)]
)
def test_serfling_ignores_its_own_winter(planted, grain, is_southern, epidemic):
    truth = replace(planted.mean(grain, first=2015), is_southern=is_southern)
    series = replace(truth, deaths=np.where(truth.position == epidemic, 3, 1) * truth.deaths)
    assert BASELINES["serfling"](series, FIT_YEARS).expected == pytest.approx(truth.deaths)


def test_serfling_refuses_annual_totals(planted):
    with pytest.raises(CannotFit, match="week or month"):
        BASELINES["serfling"](planted.counts("year"), FIT_YEARS)


def test_spline_trend_agrees_with_mgcv_on_months(planted):
    # mgcv 1.8-41: gam(y ~ s(year, k = 5) + s(month, bs = "cc", k = 12), family = nb()) on the same made-up counts.
    series, slot = planted.calendar("month", 2015, 2022), np.arange(96)
    trend = np.array([0, 150, 420, 500, 430, 0, 0, 0])[series.year - 2015]
    deaths = 8000.0 + trend + 40 * (series.position - 7) ** 2 + slot**2 * 7919 % 601
    forecast, chosen = BASELINES["spline_trend"](replace(series, deaths=deaths), FIT_YEARS), [26, 60, 66, 93]
    high = forecast.bounds(planted.spans(*np.eye(96)[chosen]))[:, 5]
    assert forecast.expected[chosen] == pytest.approx([9383.978, 9917.577, 8719.913, 9079.489], rel=1e-4)
    log_spread = np.log(high / forecast.expected[chosen]) / Z_95
    assert log_spread == pytest.approx([0.020872, 0.022731, 0.023486, 0.032167], rel=0.01)


def test_spline_trend_agrees_with_mgcv_on_years(planted):
    # mgcv 1.8-41: gam(y ~ s(year), family = nb()).
    slot = np.arange(23)
    series = replace(
        planted.calendar("year", 2000, 2022), deaths=90000.0 + 30 * (slot - 6) ** 2 + slot**2 * 7919 % 2003
    )
    expected = BASELINES["spline_trend"](series, range(2000, 2020)).expected
    assert expected[-3:] == pytest.approx([96637.19, 97299.34, 97966.02], rel=1e-3)


def test_spline_trend_of_a_tiny_country_does_not_hang_on_rounding(planted):
    mean = planted.mean("week", first=2015, last=2023)
    for seed in range(250):  # which ones stray depends on the processor
        deaths = np.random.default_rng(seed).poisson(5 * mean.deaths / mean.deaths.mean()).astype(float)
        first, second = (
            BASELINES["spline_trend"](replace(mean, deaths=deaths * nudge), FIT_YEARS) for nudge in (1, 1 + 1e-11)
        )
        assert first.expected == pytest.approx(second.expected, rel=1e-3)
        assert np.linalg.norm(first.loadings) == pytest.approx(np.linalg.norm(second.loadings), rel=1e-3)
