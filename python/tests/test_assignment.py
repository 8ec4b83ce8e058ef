"""`linear_sum_assignment` against SciPy's."""

import math
import unittest

import numpy as np
from scipy.optimize import linear_sum_assignment as scipy_assignment

from gapfit import linear_sum_assignment


def matrix(seed):
    """Whole or real costs of any shape, often with huge penalties, offsets or infinities."""
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, random.choice([5, 12, 70]), 2)
    shape = (rows, rows) if seed % 3 == 0 else (rows, columns)
    cost = [
        random.integers(-5, 100, shape).astype(float),
        random.integers(0, 10**12, shape).astype(float),
        random.random(shape),
        random.normal(size=shape) * 10.0 ** random.integers(-200, 200),
        np.exp(random.normal(size=shape) * 20),
    ][random.integers(5)]
    huge, share = (
        10.0 ** random.choice([6, 9, 12, 15, 18, 30, 300]),
        random.choice([0.1, 0.5, 0.95]),
    )
    some = random.random(shape) < share
    return [
        cost,
        np.where(some, huge, cost),
        np.where(some, -huge, cost),
        cost + some * huge,
        cost + random.random((shape[0], 1)) * huge,
        cost + random.integers(0, 2, shape[1]) * huge,
        np.where(some, np.inf, cost),
    ][random.integers(7)]


def outcome(assign, cost, maximize=False):
    try:
        return assign(cost, maximize=maximize)
    except (ValueError, TypeError) as error:
        return type(error), str(error)


class Assignment(unittest.TestCase):
    def assert_as_scipy(self, cost, maximize=False):
        expected = outcome(scipy_assignment, cost, maximize)
        found = outcome(linear_sum_assignment, cost, maximize)
        if isinstance(expected[1], str):
            return self.assertEqual(found, expected)
        rows, columns = found
        self.assertEqual(
            [(it.dtype, it.shape) for it in found], [(it.dtype, it.shape) for it in expected]
        )
        self.assertEqual((list(rows), len(set(columns))), (sorted(set(rows)), len(rows)))
        cost = np.asarray(cost, float) * (-1 if maximize else 1)
        excess = math.fsum([*cost[found], *-cost[expected]])
        self.assertLessEqual(excess, math.fsum(abs(cost[expected])) * 2**-52)

    def test_seeded_matrices(self):
        for seed in range(6000):
            with self.subTest(seed):
                cost, maximize = matrix(seed), seed % 2 == 1
                self.assert_as_scipy(-cost if maximize else cost, maximize)

    def test_large_and_very_wide_matrices(self):
        random = np.random.default_rng(1)
        for shape in [(300, 300), (200, 400), (3, 70_000), (70_000, 2)]:
            cost = random.random(shape)
            self.assert_as_scipy(cost)
            self.assert_as_scipy(np.where(random.random(shape) < 0.99, 1e9, cost))

    def test_edges_and_errors(self):
        for cost in [
            np.empty((0, 0)),
            np.empty((3, 0)),
            [[]],
            [],
            [1, 2],
            np.ones((2, 2, 2)),
            [[1, np.nan]],
            [[1, -np.inf]],
            [[np.inf, 1], [np.inf, 2]],
            [[np.inf]],
            [[4e307, -4e307], [-4e307, 1e-300]],
            [[1e-305, 0], [0, 1e-305]],
            np.eye(3, dtype=bool),
            np.arange(6, dtype=">i2").reshape(2, 3),
            np.ones((2, 2), complex),
        ]:
            for maximize in [False, True]:
                with self.subTest(cost=cost, maximize=maximize):
                    self.assert_as_scipy(cost, maximize)

    def test_any_memory_order_and_float32(self):
        random = np.random.default_rng(2)
        for shape in [(5, 9), (9, 5), (60, 60), (37, 70), (70, 37)]:
            for cost in [random.random(shape), random.random(shape, np.float32)]:
                for form in [cost, np.asfortranarray(cost), cost[::-1, ::2]]:
                    self.assert_as_scipy(form, True)

    def test_large_offsets_of_rows_and_columns(self):
        for seed in range(200):
            random = np.random.default_rng(seed)
            side, offset = random.integers(21, 90), 10.0 ** random.integers(3, 12)
            offsets = random.random((side, 1)) + random.random(side)
            with self.subTest(seed):
                self.assert_as_scipy(random.random((side, side)) + offsets * offset)

    def test_equal_costs_give_the_diagonal(self):
        self.assertEqual(linear_sum_assignment(np.ones((4, 4)))[1].tolist(), [0, 1, 2, 3])
