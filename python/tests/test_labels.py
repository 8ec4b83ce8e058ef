"""Tables with labels: they go by them, in any order, or are refused."""

import unittest

import numpy as np
import pandas as pd
from scipy import sparse

import gapfit

TABLE = [[1, 1, 1], [10, 20, 30]]
FRAME = pd.DataFrame(TABLE, index=["Ida", "Jo"], columns=["oak", "elm", "ash"])
FROM_ONE = pd.DataFrame(TABLE, index=[1, 2])


def labels(random, count, word):
    """Names, the default labels, numbers from 1, or other numbers."""
    return [
        [f"{word}{at}" for at in range(count)],
        list(range(count)),
        list(range(1, count + 1)),
        [int(it) for it in random.choice(20, count, replace=False)],
    ][random.integers(4)]


def labelled_problem(random):
    agents, jobs = labels(random, random.integers(2, 5), "a"), labels(random, 5, "j")
    resources = ["cores", "memory"]

    def line(index, low, high):
        return pd.Series(random.integers(low, high, len(index)), index)

    def grid(index, columns, low, high):
        return pd.DataFrame(random.integers(low, high, (len(index), len(columns))), index, columns)

    keys = [
        {"demand": line(jobs, 1, 6), "capacity": line(agents, 5, 14)},
        {"demand": grid(agents, jobs, 1, 6), "capacity": line(agents, 5, 14)},
        {"demand": grid(jobs, resources, 1, 6), "capacity": grid(agents, resources, 6, 14)},
    ][random.integers(3)]
    rules = {
        "max_jobs": line(agents, 2, 5),
        "min_jobs": line(agents, 0, 2),
        "opening_cost": line(agents, 0, 60),
        "unassigned_cost": line(jobs, 20, 90),
        "pinned": pd.Series(agents[:2], jobs[-2:]),
        "current_plan": pd.Series(random.choice(agents, 5), jobs),
    }
    keys |= {key: rule for key, rule in rules.items() if random.random() < 0.4}
    if "current_plan" in keys:
        keys["move_cost"] = line(jobs, 1, 50)
    return {"cost": grid(agents, jobs, 1, 99), **keys}


def shuffled(table, random):
    table = table.sample(frac=1, random_state=random)
    if table.ndim == 2:
        return table.sample(frac=1, axis=1, random_state=random)
    return table if random.random() < 0.5 else dict(table.items())


def by_position(keys):
    """The same problem in plain arrays, as its tables are all in one order."""
    agents, jobs = list(keys["cost"].index), list(keys["cost"].columns)
    plain = {key: table.to_numpy() for key, table in keys.items()}
    if keys["capacity"].ndim == 2:
        plain["demand"], plain["capacity"] = plain["demand"].T, plain["capacity"].T
    if "pinned" in keys:
        plain["pinned"] = {jobs.index(job): agents.index(at) for job, at in keys["pinned"].items()}
    if "current_plan" in keys:
        plain["current_plan"] = [agents.index(at) for at in keys["current_plan"]]
    return plain


class Labels(unittest.TestCase):
    def assert_refused(self, cause, cost, **keys):
        with self.assertRaisesRegex((ValueError, TypeError), cause):
            gapfit.solve(cost, **keys)

    def test_reordering_any_labelled_table_never_changes_the_result(self):
        solved = 0
        for seed in range(400):
            random = np.random.default_rng(seed)
            keys = labelled_problem(random)
            with self.subTest(seed):
                expected = gapfit.solve(**by_position(keys))
                mixed = {key: shuffled(table, random) for key, table in keys.items()}
                found = gapfit.solve(**mixed)
                self.assertEqual(
                    (found.status, found.objective), (expected.status, expected.objective)
                )
                if found.assignment is not None:
                    solved += 1
                    for plan in [found, found.to_frame()]:
                        verdict = gapfit.check(plan=plan, **keys)
                        self.assertEqual(
                            (verdict.feasible, verdict.objective), (True, found.objective)
                        )
        self.assertGreater(solved, 250)

    def test_labels_that_count_from_0_are_positions_in_any_order(self):
        demand = pd.Series([5, 1, 3])
        for cost in [TABLE, np.array(TABLE), pd.DataFrame(TABLE), FRAME, FROM_ONE]:
            for keys in [
                {"demand": demand.sort_values(), "capacity": [5, 9]},
                {"demand": [5, 1, 3], "capacity": {1: 9, 0: 5}},
                {"max_jobs": {1: 1, 0: 2}},
            ]:
                self.assertEqual(gapfit.solve(cost, **keys).assignment, [1, 0, 0])
        self.assertEqual(gapfit.solve(TABLE, min_jobs={1: 2}).objective, 31)

    def test_a_table_without_labels_needs_the_others_to_agree(self):
        keys = {"min_jobs": {"Ida": 0, "Jo": 1}, "max_jobs": {"Jo": 3, "Ida": 2}}
        self.assert_refused("different orders, and cost has no labels", TABLE, **keys)
        self.assertEqual(gapfit.solve(TABLE, agents=["Ida", "Jo"], **keys).objective, 12)
        self.assert_refused("a set has no order", TABLE, max_jobs={1, 2})
        self.assert_refused("not a set", TABLE, agents={"Ida", "Jo"})

    def test_a_plan_names_agents_whose_names_are_numbers(self):
        for plan in [pd.Series([1, 1, 1]), {0: 1, 1: 1, 2: 1}, ["1"] * 3, [0, 0, 0]]:
            self.assertEqual(gapfit.solve(FROM_ONE, current_plan=plan, max_moves=0).objective, 3)
        self.assertEqual(gapfit.check(FROM_ONE, [2, 1, 1]).objective, 12)
        self.assert_refused("names or their positions", FROM_ONE, current_plan=[1, 1, 1])
        dearest = gapfit.solve(FROM_ONE, objective="max-profit")
        self.assertEqual(gapfit.check(FROM_ONE, dearest.assignment).objective, 60)
        texts = {"jobs": ["1", "2", "3"], "apart": [(1, 2)]}
        self.assert_refused("position of one job and the name of another", TABLE, **texts)

    def test_a_dictionary_of_rows_goes_the_way_that_its_keys_show(self):
        names = {"agents": ["Ida", "Jo"], "jobs": ["x", "y"]}
        for cost, keys in [
            ({"y": [5, 9], "x": [2, 1]}, names),
            ({"Jo": [1, 9], "Ida": [2, 5]}, names),
            ({"Ida": {"x": 2, "y": 5}, "Jo": {"x": 1}}, {"max_jobs": {"Jo": 2}}),
            ([pd.Series({"x": 2, "y": 5}), pd.Series({"y": 9, "x": 1})], {}),
        ]:
            result = gapfit.solve(cost, **keys)
            self.assertEqual((result.objective, result.assignment), (6, [1, 0]))
        self.assert_refused("could be agents or jobs", {"x": [1, 2], "y": [5, 9]})
        by_agent = {"demand": [[5, 1, 3], [0, 0, 0]], "capacity": {"Ida": [5, 0], "Jo": [9, 0]}}
        self.assertEqual(gapfit.solve(FRAME, **by_agent).objective, 12)

    def test_a_frame_with_a_row_per_job_is_pointed_out(self):
        square = pd.DataFrame({"Ida": [1, 2], "Jo": [5, 9]})
        for cost, keys in [
            (FRAME.T, {"max_jobs": {"Ida": 1}}),
            (FRAME.T, {"demand": {"oak": 1, "elm": 1, "ash": 1}, "capacity": 2}),
            (FRAME.T, {"apart": [("oak", "elm")]}),
            (square, {"demand": [1, 1], "capacity": pd.Series({"Ida": 1, "Jo": 2})}),
            (square, {"pinned": {0: "Ida"}}),
        ]:
            self.assert_refused("pass cost.T", cost, **keys)
        self.assertEqual(gapfit.solve(FRAME.T, agents=["Jo", "Ida"]).assignment, [1, 1, 1])

    def test_an_index_holds_labels_like_a_list(self):
        cost = FRAME.set_axis([1, 2, 3], axis=1)
        self.assertEqual(gapfit.solve(cost, apart=[cost.columns[:2]]).assignment, [1, 0, 0])
        self.assertEqual(gapfit.check(cost, pd.Index(["Jo", "Ida", "Ida"])).objective, 12)

    def test_a_frame_of_demands_has_a_column_for_each_resource(self):
        demand = pd.DataFrame({"hours": [5, 1, 3], "desks": 1}, FRAME.columns)
        for capacity in [5, pd.Series({"desks": 3, "hours": 5}), {"hours": [5, 9], "desks": 3}]:
            self.assertEqual(gapfit.solve(FRAME, demand=demand, capacity=capacity).objective, 12)

    def test_zeros_that_may_be_padding_are_refused(self):
        diagonal = sparse.csr_array([[5.0, 0], [0, 6]])
        self.assert_refused("BSR", sparse.kron(sparse.eye(2), diagonal, format="bsr"))
        self.assert_refused("DIA", sparse.dia_array(([[0, 6]], [0]), (2, 2)))
        for cost in [diagonal.todia(), diagonal.todok(), diagonal.tolil(), diagonal.tobsr((1, 1))]:
            self.assertEqual(gapfit.solve(cost).objective, 11)

    def test_float32_keeps_its_decimal_beside_any_type(self):
        tenth = np.float32([0.1])
        for demand in [
            pd.DataFrame({0: tenth, 1: [0.2]}),
            pd.DataFrame({0: pd.array(tenth, "Float32"), 1: pd.array([0.2], "Float64")}),
            pd.Series(np.float32([0.1, 0.2])),
            [tenth[0], 0.2],
        ]:
            for cost in [[[1, 1]], sparse.csr_array([[1, 1]])]:
                keys = {"demand": {"hours": demand}, "capacity": {"hours": [0.3]}}
                self.assertEqual(gapfit.solve(cost, **keys).objective, 2)
        masked = np.ma.masked_equal(np.float32([[0.1], [0]]), 0)
        self.assertEqual(gapfit.solve(masked).objective, 0.1)
        wide = pd.DataFrame({0: [2**53 + 1], 1: [1.0]})
        self.assertEqual(gapfit.check(wide, [0, 0]).objective, 2**53 + 2)

    def test_a_gap_in_a_rule_is_refused(self):
        resource = {"demand": [5, 1, 3], "capacity": 9}
        for gap in [np.nan, pd.NA, np.float32("nan"), np.ma.masked, np.inf, -np.inf]:
            is_above, is_below = gap is np.inf, isinstance(gap, float) and gap < 0
            for key, value, has_meaning in [
                ("capacity", [9, gap], is_above),
                ("max_jobs", pd.Series([3, gap], dtype=object), is_above),
                ("max_open", gap, is_above),
                ("min_jobs", {1: gap}, is_below),
                ("min_use", [0, gap], is_below),
                ("unassigned_cost", [gap, 9, 9], is_above or is_below),
                ("opening_cost", [0, gap], False),
                ("copies", [1, gap, 1], False),
                ("zone", ["a", gap], False),
                ("pinned", {0: gap}, False),
                ("move_cost", gap, False),
                ("limits", [{"min": 0, "max": gap}], is_above),
                ("setups", [{"jobs": [0], "cost": gap}], False),
            ]:
                with self.subTest(key=key, gap=gap):
                    keys = resource | {key: value}
                    if has_meaning:
                        self.assertEqual(gapfit.check(TABLE, [0, 0, 0], **keys).objective, 3)
                    else:
                        self.assert_refused(f"^{key}.*has no meaning here", TABLE, **keys)
