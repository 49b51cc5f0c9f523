"""The ensemble's weights and error sizes, from the backtests of other countries."""

from dataclasses import replace

import numpy as np
import polars as pl
import scipy  # loads `optimize` at first use, and most builds have too few countries for one
from scipy.special import boxcox

from warehouse.methods.ensemble.cases import Cases, side_by_side
from warehouse.methods.ensemble.parameters import (
    ANY_COUNTRY,
    INPUTS,
    MEMBERS,
    MEMBERS_WITH_AGES,
    POWER,
    SCHEMA,
    SIZES,
    Parameters,
    has_ages,
)
from warehouse.methods.series import Floats

LEAST_COUNTRIES = 15
# Countries are held out in groups, so that the work grows with their number and not with its square.
FOLDS = 10
# The members' errors are much alike. This ridge spreads the weight over them, and keeps it stable.
SHRINKAGE = 0.1
SCORING_STEPS = 12
# Count noise and the uncertainty of a line are known from theory. Backtests of long, steady series can hardly see
# the second, but short or erratic series need it.
LEAST_SIZES = np.isin(SIZES, ["counts", "own_line"]).astype(float)


def calibrate(forecasts: pl.DataFrame, stored: pl.DataFrame) -> pl.DataFrame:
    """A set of parameters for each country, from other countries alone, and one from all for any other country.

    Returns `stored` where fewer than LEAST_COUNTRIES have backtests of every member.
    """
    wide = side_by_side(forecasts)
    is_complete = pl.all_horizontal(pl.col(MEMBERS).is_not_null()) & (pl.col("grain") == "year")
    completeness = wide.group_by("country").agg(complete=is_complete.any())
    if completeness["complete"].sum() < LEAST_COUNTRIES:
        return stored
    # Those with every member come first, so that each fold gets its part of them.
    countries = completeness.sort(~pl.col("complete"), "country")["country"].to_list()
    fold_of = {country: number % FOLDS for number, country in enumerate(countries)}
    cases, folds = Cases.of(wide), wide["country"].replace_strict(fold_of).to_numpy()
    without_fold = [fit_parameters(cases.where(folds != fold)) for fold in range(FOLDS)]
    rows = [row for country in sorted(countries) for row in without_fold[fold_of[country]].rows(country)]
    return pl.DataFrame([*rows, *fit_parameters(cases).rows(ANY_COUNTRY)], schema=SCHEMA, orient="row")


def fit_parameters(cases: Cases) -> Parameters:
    """Every region teaches the set for totals, with its ages hidden."""
    hidden = np.where(np.isin(list(MEMBERS), MEMBERS_WITH_AGES), np.nan, cases.members)
    by_inputs = (replace(cases, members=hidden), cases.where(has_ages(cases.members)))
    weights = np.array([_fit_weights(part.years()) for part in by_inputs])
    combine = Parameters(weights, np.zeros((len(INPUTS), len(SIZES)))).combine
    return Parameters(weights, np.array([_fit_sizes(part, combine(part.members)) for part in by_inputs]))


def _fit_weights(years: Cases) -> Floats:
    """Weights of 0 or more that sum to 1 and minimise the squared relative error of annual deaths."""
    is_present = ~np.isnan(years.members).all(axis=0)
    years = years.where(~np.isnan(years.members[:, is_present]).any(axis=1) & (years.observed > 0))
    errors = years.members[:, is_present] / years.observed[:, None] - 1
    moments = errors.T @ errors
    weights = np.zeros(len(MEMBERS))
    weights[is_present] = _solve_non_negative(moments + SHRINKAGE * np.diag(np.diag(moments)), np.ones(len(moments)))
    return weights / float(weights.sum())


def _fit_sizes(cases: Cases, expected: Floats) -> Floats:
    """The sizes under which the errors are most likely. Each grain counts the same, however many spans it has."""
    cases, expected = cases.where(expected > 0), expected[expected > 0]
    squares = np.square(boxcox(cases.observed / expected, POWER))
    terms = np.column_stack([1 / expected, cases.terms])
    importance = 1 / np.bincount(cases.grain)[cases.grain]
    variance = 1 / expected + np.median(squares)
    for _ in range(SCORING_STEPS):
        weighted = terms.T * (importance / variance**2)
        sizes = LEAST_SIZES + _solve_non_negative(weighted @ terms, weighted @ (squares - terms @ LEAST_SIZES))
        # Half steps, because full ones can swing to and fro.
        variance = (variance + terms @ sizes) / 2
    return sizes


def _solve_non_negative(matrix: Floats, target: Floats) -> Floats:
    """The x of 0 or more that minimises x·matrix·x / 2 − target·x."""
    scale = np.sqrt(np.maximum(np.diag(matrix), np.finfo(float).tiny))
    root = np.linalg.cholesky(matrix / scale / scale[:, None] + 1e-10 * np.eye(len(scale)))
    solution: Floats = scipy.optimize.nnls(root.T, np.linalg.solve(root, target / scale))[0] / scale
    return solution
