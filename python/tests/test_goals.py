"""Limits, set-ups, goals and moves, stated with labels."""

import unittest

import pandas as pd

import gapfit

FRAME = pd.DataFrame([[1, 1, 1], [10, 20, 30]], index=["Ida", "Jo"], columns=["oak", "elm", "ash"])
HOURS = {"demand": {"hours": [5, 1, 3]}, "capacity": {"hours": 9}, "zone": ["north", "south"]}


class Goals(unittest.TestCase):
    def test_each_addition_changes_the_answer(self):
        on_jo = {"current_plan": ["Jo"] * 3}
        for keys, objective in [
            ({"limits": [{"of": "hours", "max": {"Ida": 3}}]}, 31),
            ({"limits": [{"jobs": ["elm", "ash"], "min": pd.Series({"Jo": 1, "Ida": 0})}]}, 22),
            ({"limits": [{"per": "zone", "max": pd.Series({"north": 2})}]}, 12),
            ({"limits": [{"of": "hours", "max": 8, "price": 2.5}]}, 5.5),
            ({"limits": [{"of": "hours", "per": "plan", "moved": True, "max": 3}], **on_jo}, 31),
            ({"setups": [{"jobs": ["oak", "elm"], "cost": 4}]}, 7),
            ({"setups": [{"jobs": ["ash"], "demand": {"hours": 1}}]}, 12),
            ({"move_cost": {"oak": 50, "ash": 2}, **on_jo}, 14),
            ({"copies": {"oak": 2}, "pinned": {"oak": ["Ida", "Jo"], "elm": "Jo"}}, 32),
            (
                {"copies": {"oak": 2}, "current_plan": [["Ida", "Jo"], "Jo", None], "max_moves": 0},
                32,
            ),
        ]:
            with self.subTest(keys):
                result = gapfit.solve(FRAME, **HOURS, **keys)
                self.assertEqual((result.status, result.objective), ("optimal", objective))

    def test_a_result_has_each_goals_value_and_bound(self):
        goals = [{"objective": "min-cost", "enough": 35}, "min-moves"]
        result = gapfit.solve(FRAME, goals=goals, current_plan=["Jo"] * 3)
        self.assertEqual(result.goals[1], {"objective": "min-moves", "value": 1, "bound": 1})
        self.assertEqual((result.goals[0]["value"], result.moved), (31, [2]))

    def test_a_result_and_a_check_have_the_broken_soft_limits(self):
        keys = {**HOURS, "limits": [{"name": "overtime", "of": "hours", "max": 7, "price": 2}]}
        result = gapfit.solve(FRAME, **keys)
        [broken] = result.broken_limits
        self.assertEqual([broken[it] for it in ["agent", "excess", "charge"]], [0, 2, 4])
        self.assertEqual(gapfit.check(FRAME, result, **keys).broken_limits, [broken])

    def test_a_malformed_entry_is_named(self):
        for keys, cause in [
            ({"limits": [{"of": "ours", "max": 1}]}, 'limits[0]["of"]: unknown resource'),
            ({"limits": [{"max": {"Bo": 1}}]}, """limits[0]["max"]: the agent 'Bo' is unknown"""),
            ({"limits": [{"most": 1}]}, 'limits[0]["most"]: unknown key'),
            ({"setups": [{"jobs": ["fir"]}]}, 'setups[0]["jobs"][0]: unknown job'),
            ({"goals": ["min-cost", "fewest"]}, "goals[1]: unknown objective"),
        ]:
            with self.subTest(cause):
                with self.assertRaises(ValueError) as caught:
                    gapfit.Problem(FRAME, **HOURS, **keys)
                self.assertIn(cause, str(caught.exception))
