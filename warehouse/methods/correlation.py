"""Correlations across states, many at once. A sample is an array [pairs, states, periods]."""

from functools import cache

import numpy as np
import polars as pl
from scipy.special import ndtri, stdtr

from warehouse.methods.series import Floats, Ints

PERMUTATIONS = 9_999
SEED = 2020
# Variation below this share of a variable's size is rounding error.
NEGLIGIBLE = 1e-9
STATISTICS = (
    *("degrees_of_freedom", "r", "r_low_95", "r_high_95", "r_leave_one_out_min", "r_leave_one_out_max"),
    *("spearman_rho", "p_one_sided", "p_two_sided", "p_permutation"),
)


def correlate(x: Floats, y: Floats, given: Floats | None = None) -> dict[str, Floats]:
    """Pearson's r, partial if there is a `given`, and how much it can bear. NaN where x or y doesn't vary.

    A state's periods are not independent, so tests and intervals count states, and a state is left out whole. Pooled
    periods get no permutation test: shuffling states would keep the part of r that lies between the periods.
    """
    pairs, states, periods = x.shape
    freedom = states - 2 - (given is not None)
    r = _pearson(x, y, given)
    without_one = [
        _pearson(x[:, kept], y[:, kept], None if given is None else given[:, kept])
        for kept in ~np.eye(states, dtype=bool)
    ]
    with np.errstate(divide="ignore", invalid="ignore"):
        p_one_sided = stdtr(freedom, -np.abs(r) * np.sqrt(freedom / (1 - r**2)))
        margin = ndtri(0.975) / np.sqrt(freedom - 1)
        low, high = np.tanh(np.arctanh(r) - margin), np.tanh(np.arctanh(r) + margin)
    return {
        "degrees_of_freedom": np.full(pairs, float(freedom)),
        "r": r,
        "r_low_95": low,
        "r_high_95": high,
        "p_one_sided": p_one_sided,
        "p_two_sided": 2 * p_one_sided,
        "p_permutation": 0 * r + (_permutation_p(_scores(x, given), _scores(y, given)) if periods == 1 else np.nan),
        "spearman_rho": _pearson(_ranks(x), _ranks(y), None if given is None else _ranks(given)) + 0 * r,
        "r_leave_one_out_min": np.fmin.reduce(without_one),
        "r_leave_one_out_max": np.fmax.reduce(without_one),
    }


def _ranks(sample: Floats) -> Floats:
    """Ties share their mean rank. Importing scipy.stats would take longer than all the correlations."""
    ranks: Floats = pl.Series(sample.reshape(len(sample), -1)).arr.eval(pl.element().rank()).to_numpy()
    return ranks


def _scores(sample: Floats, given: Floats | None = None) -> Floats:
    """[pairs, points]: the residuals, scaled to length 1, so that r is a dot product."""
    values = sample.reshape(len(sample), -1)
    residuals = values - values.mean(axis=1, keepdims=True)
    if given is not None:
        direction = np.nan_to_num(_scores(given))
        residuals -= direction * (residuals * direction).sum(axis=1, keepdims=True)
    length = np.linalg.norm(residuals, axis=1, keepdims=True)
    varies = length > NEGLIGIBLE * np.linalg.norm(values, axis=1, keepdims=True)
    scores: Floats = residuals / np.where(varies, length, np.nan)
    return scores


def _pearson(x: Floats, y: Floats, given: Floats | None) -> Floats:
    r: Floats = np.clip((_scores(x, given) * _scores(y, given)).sum(axis=1), -1, 1)
    return r


@cache
def _shuffles(states: int) -> Ints:
    return np.random.default_rng(SEED).permuted(np.tile(np.arange(states), (PERMUTATIONS, 1)), axis=1)


def _permutation_p(x: Floats, y: Floats) -> Floats:
    """The share of orders of the states, the true one included, whose |r| is as large. Each x is shuffled once."""
    # Most pairs are the same under every baseline.
    distinct, of_pair = np.unique(np.nan_to_num(np.stack([x, y], axis=1)), axis=0, return_inverse=True)
    starts = np.flatnonzero((distinct[1:, 0] != distinct[:-1, 0]).any(axis=1)) + 1
    as_large = []
    for same_x in np.split(distinct, starts):
        own, others = same_x[0, 0], same_x[:, 1]
        shuffled = own[_shuffles(len(own))]
        r = others @ shuffled.T
        as_large.append(np.count_nonzero(np.abs(r, out=r) >= np.abs(others @ own)[:, None] - NEGLIGIBLE, axis=1))
    p: Floats = (np.concatenate(as_large)[of_pair.ravel()] + 1) / (PERMUTATIONS + 1)
    return p
