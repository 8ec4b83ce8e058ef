"""One number for all, what a result tells, and copies of a problem that ask "what if?"."""

import pickle
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import gapfit

EXAMPLES = Path(__file__).parents[2] / "examples"
FRAME = pd.DataFrame([[1, 1, 1], [10, 20, 30]], index=["Ida", "Jo"], columns=["oak", "elm", "ash"])
HOURS = {"demand": {"hours": [5, 1, 3]}, "capacity": {"hours": 5}}


class Results(unittest.TestCase):
    def test_one_number_stands_for_all(self):
        for keys, objective in [
            ({"max_jobs": 2}, 12),
            ({"min_jobs": np.int32(1)}, 12),
            ({"copies": 2}, 63),
            ({"demand": 20, "capacity": 40}, 12),
            ({"unassigned_cost": 0.5}, 1.5),
            ({"opening_cost": 7}, 10),
            (HOURS, 12),
            ({"demand": {"a": 1, "b": [5, 1, 3]}, "capacity": {"b": 5, "a": 3}}, 12),
        ]:
            with self.subTest(keys):
                self.assertEqual(gapfit.solve(FRAME, **keys).objective, objective)

    def test_a_result_has_each_agents_load_and_use(self):
        result = gapfit.solve(FRAME, **HOURS)
        for it in [pickle.loads(pickle.dumps(result)), result]:
            self.assertEqual((it.load, it.used), ([2, 10], [[4, 5]]))
        self.assertIsNone(gapfit.solve(FRAME, max_jobs=1).load)

    def test_the_frame_has_the_labels_in_their_own_types(self):
        cost = FRAME.set_axis([7, 8])
        frame = gapfit.solve(cost, max_jobs=1, unassigned_cost=25).to_frame()
        self.assertEqual(frame["job"].tolist(), ["oak", "elm", "ash"])
        self.assertEqual((frame["agent"].dtype, frame["agent"].isna().sum()), ("Int64", 1))
        self.assertEqual(gapfit.check(cost, frame, unassigned_cost=25).objective, 36)
        copies = gapfit.solve([[1], [2]], copies=2).to_frame()
        self.assertEqual(copies.to_numpy().tolist(), [[0, 0], [0, 1]])

    def test_what_counts_moves_needs_a_plan(self):
        for keys in [{"max_moves": 1}, {"move_cost": 1}, {"goals": ["min-moves"]}]:
            with self.assertRaisesRegex(ValueError, "current_plan"):
                gapfit.solve(FRAME, **keys)
            with self.assertRaisesRegex(ValueError, "current_plan"):
                gapfit.check(FRAME, [0, 0, 0], **keys)


class WhatIf(unittest.TestCase):
    def test_a_copy_is_the_problem_with_those_arguments(self):
        stated = {
            "cost": FRAME,
            "agents": ["Ida", "Jo"],
            "jobs": ["oak", "elm", "ash"],
            "zone": ["north", "south"],
            "apart": [("oak", "elm")],
            "current_plan": ["Jo", "Ida", "Ida"],
            "move_cost": {"oak": 0.1},
            "limits": [{"of": "hours", "per": "zone", "max": {"south": 2}, "price": 3}],
            "setups": [{"jobs": ["oak"], "demand": {"hours": 1}}],
            "goals": ["min-cost", "min-moves"],
            **HOURS,
        }
        problem = gapfit.Problem(**stated)
        before = problem.to_json()
        for changes in [
            {"capacity": {"Jo": 7, "Ida": 6}},
            {"cost": FRAME.iloc[::-1] * 0.5},
            {"cost": sparse.csr_array([[1, 2, 0], [0, 3, 4]])},
            {"demand": {"hours": FRAME}},
            {"apart": None, "max_jobs": {"Ida": 1}},
            {"limits": [{"per": "zone", "min": {"north": 1}}]},
            {"zone": ["south", "north"]},
            {"current_plan": {"oak": "Ida"}},
            {"current_plan": None, "move_cost": None, "goals": None},
        ]:
            with self.subTest(changes):
                expected = gapfit.Problem(**stated | changes).to_json()
                self.assertEqual(problem.replace(**changes).to_json(), expected)
        self.assertEqual(problem.replace(objective="max-profit").objective, "max-profit")
        self.assertEqual(problem.to_json(), before)

    def test_a_file_loses_nothing_by_a_change(self):
        for name in ["workshop.csv", "cluster", "deliveries.json", "tasks.json"]:
            problem = gapfit.read(EXAMPLES / name)
            copy = problem.replace(max_open=1)
            self.assertEqual(copy.replace(max_open=None).to_json(), problem.to_json())
            self.assertNotEqual(copy.to_json(), problem.to_json())

    def test_a_new_capacity_keeps_the_resources(self):
        problem = gapfit.Problem(FRAME, demand=[[1, 1, 1], [5, 1, 3]], capacity=[[9, 9], [9, 9]])
        self.assertEqual(gapfit.solve(problem, capacity=5).objective, 12)
        with self.assertRaisesRegex(ValueError, "a row for each of the 2 resources"):
            problem.replace(capacity=[5, 9])

    def test_a_problem_without_agents_can_be_copied(self):
        problem = pickle.loads(pickle.dumps(gapfit.Problem([], unassigned_cost=[1, 2])))
        self.assertEqual(gapfit.solve(problem, unassigned_cost=4).objective, 8)

    def test_later_changes_to_an_array_do_not_reach_the_problem(self):
        cost = FRAME.to_numpy(float, copy=True)
        problem = gapfit.Problem(cost)
        cost[:] = 0
        self.assertEqual(gapfit.solve(problem, max_jobs=2).objective, 12)

    def test_a_copy_still_spares_its_file(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / "week.json"
        path.write_text('{"cost": [[1]]}')
        with self.assertRaisesRegex(ValueError, "the problem was read from that file"):
            gapfit.solve(gapfit.read(path).replace(max_jobs=1), output=path)

    def test_listed_demands_are_not_dropped_with_their_pairs(self):
        pairs = sparse.csr_array([[1, 2]])
        problem = gapfit.Problem(pairs, demand=pairs, capacity=2)
        with self.assertRaisesRegex(ValueError, "give `demand` as well"):
            problem.replace(cost=[[3, 4]])
        self.assertEqual(gapfit.solve(problem).status, "infeasible")
        self.assertEqual(gapfit.solve(problem, demand=[1, 1]).objective, 3)
