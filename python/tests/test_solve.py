"""The package as it is installed: tables, names, rules, errors, stopping and files."""

import doctest
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import gapfit

ROOT = Path(__file__).parents[2]
COMMAND = Path(sys.executable).with_name("gapfit")
COST = [[4, 1, 3], [2, 5, None]]
LIMITS = {"demand": [2, 2, 1], "capacity": [3, 2]}
FRAME = pd.DataFrame(COST, index=["Ida", "Jo"], columns=["oak", "elm", "ash"])


def load_tests(loader, tests, pattern):
    for name in ["", "._problem", "._result", "._solve"]:
        tests.addTests(doctest.DocTestSuite(f"gapfit{name}"))
    tests.addTests(doctest.DocFileSuite(str(ROOT / "docs/python.md"), module_relative=False))
    return tests


def hard_problem():
    """Costs fall as demands rise, so that no short search ends with a proof."""
    random = np.random.default_rng(1)
    demand = random.integers(1, 101, (20, 200))
    cost = 111 - demand + random.integers(-10, 11, demand.shape)
    return gapfit.Problem(cost, demand=demand, capacity=demand.sum(axis=1) // 25)


class Tables(unittest.TestCase):
    def assert_solves(self, cost, **keys):
        result = gapfit.solve(cost, **keys)
        self.assertEqual((result.objective, result.assignment), (6, [1, 0, 0]))
        return result

    def test_any_numeric_type_and_memory_order(self):
        whole = np.array([[4, 1, 3], [2, 5, 99]])
        for kind in ["i1", "u1", ">i4", "u8", "f2", "f4", ">f8", np.longdouble, object]:
            table = whole.astype(kind)
            for cost in [table, np.asfortranarray(table), table.repeat(2, axis=1)[:, ::2]]:
                self.assert_solves(cost, **{key: np.array(it, kind) for key, it in LIMITS.items()})

    def test_ways_to_forbid_a_pair(self):
        for mark in [np.nan, np.inf, -np.inf, pd.NA, np.float32("nan")]:
            self.assert_solves([[4, 1, 3], (np.int8(2), Decimal(5), mark)], **LIMITS)
        self.assert_solves(np.ma.masked_equal([[4, 1, 3], [2, 5, 0]], 0), **LIMITS)

    def test_floats_are_the_decimals_that_they_print_as(self):
        for kind in [np.float16, np.float32, np.float64]:
            demand, capacity = np.array([0.1, 0.2], kind), np.array([0.3], kind)
            self.assertEqual(
                gapfit.solve([demand], demand=demand, capacity=capacity).objective, 0.3
            )

    def test_a_sparse_matrix_lists_its_stored_entries(self):
        cost = sparse.coo_array(([6, 0, 0, 5, 4], ([1, 0, 0, 1, 0], [0, 1, 2, 1, 0])))
        demand = sparse.csr_matrix([[2, 2, 1], [2, 2, 0]])
        for form in [cost, cost.tocsc(), sparse.csr_matrix(cost)]:
            self.assert_solves(form, **LIMITS, pinned={1: 0})
            self.assert_solves(form, demand=demand, capacity=[3, 2], pinned={1: 0})

    def test_labels_give_names_and_align_the_other_tables(self):
        hours, room = pd.Series({"ash": 1, "oak": 2, "elm": 2}), pd.Series({"Jo": 2, "Ida": 3})
        for demand, capacity in [
            (hours, room),
            (dict(hours), dict(room)),
            ({"hours": hours}, {"hours": room}),
            (hours.to_frame("hours"), room.to_frame("hours")),
            (pd.DataFrame({"Jo": hours, "Ida": hours}), room),
        ]:
            result = self.assert_solves(FRAME, demand=demand, capacity=capacity)
            self.assertEqual(result.plan[0], {"job": "oak", "agent": "Jo"})
        rules = {"apart": [("elm", "ash")], "pinned": {"oak": "Ida"}, "max_jobs": {"Jo": 1}}
        self.assertEqual(gapfit.solve(FRAME, **rules).assignment, [0, 1, 0])

    def test_each_rule_changes_the_answer(self):
        cost = [[1, 1], [3, 4], [5, 7]]
        spread = [{"jobs": [0, 1], "per": "zone", "max": 1}]
        for keys, objective in [
            ({"objective": "max-profit"}, 12),
            ({"max_jobs": [1, None, None]}, 4),
            ({"min_jobs": [0, 0, 1]}, 6),
            ({"min_jobs": [0, 0, 1], "together": [{0, 1}]}, 12),
            ({"demand": [1, 1], "capacity": [9, 9, np.inf], "min_use": [0, 2, 0]}, 7),
            ({"opening_cost": [9, 0, 0]}, 7),
            ({"max_jobs": [1, 2, 2], "max_open": 1}, 7),
            ({"zone": ["a", "a", "b"], "spread": spread}, 6),
            ({"copies": [2, 1]}, 5),
            ({"unassigned_cost": [0.5, None]}, 1.5),
            ({"current_plan": [2, 2], "max_moves": 1, "move_cost": 0.5}, 6.5),
            ({"max_jobs": [1, 1, 1], "algorithm": "matching"}, 4),
            ({"algorithm": "exact", "threads": 2, "seed": 3, "workspace": "minimum"}, 2),
        ]:
            with self.subTest(keys):
                self.assertEqual(gapfit.solve(cost, **keys).objective, objective)

    def test_bad_input_names_the_argument_and_the_index(self):
        endless = []
        endless.append(endless)
        for cost, keys, kind, cause in [
            ([[1, 2], [3]], {}, ValueError, "cost[1]: the list has 1 item"),
            ([[1, "two"]], {}, ValueError, "cost[0][1]: `two` is not a number"),
            ([[1, object()]], {}, TypeError, "cost[0][1]: expected a number"),
            (np.ones((2, 2), complex), {}, TypeError, "cost: expected numbers"),
            (np.broadcast_to(1, (60_000, 10**6)), {}, ValueError, "the limit is"),
            (endless, {}, ValueError, "too deep"),
            ([[10**400]], {}, ValueError, "cost[0][0]"),
            (COST, {**LIMITS, "demand": [2, -1, 1]}, ValueError, "demand[1]: a demand cannot"),
            (COST, {**LIMITS, "capacity": np.array([3, np.nan])}, ValueError, "capacity[1]: nan"),
            (COST, {"apart": [(0, 7)]}, ValueError, "apart[0][1]: unknown job `7`"),
            (COST, {"current_plan": [0, 5, 0]}, ValueError, "current_plan[1]: unknown agent"),
            (COST, {"capacities": [1]}, TypeError, "did you mean 'capacity'?"),
            (COST, {"time_limit": -1}, ValueError, "time_limit: expected a number"),
            (COST, {"seed": [1]}, TypeError, "seed: expected a number"),
            (COST, {"algorithm": "tabu", "param": {"no": 1}}, ValueError, "unknown parameter"),
            (FRAME, {"apart": [("oak", "fir")]}, ValueError, "apart[0][1]: unknown job 'fir'"),
            (FRAME, {"demand": {"oak": 1}}, ValueError, "demand: the job 'elm' is missing"),
        ]:
            with self.subTest(cause):
                with self.assertRaises(kind) as caught:
                    gapfit.solve(cost, **keys)
                self.assertIn(cause, str(caught.exception))

    def test_rounding_is_a_warning_at_the_callers_line(self):
        with self.assertWarns(gapfit.GapfitWarning) as caught:
            loads = np.random.default_rng(1).random((20, 200))
            gapfit.solve(loads, objective="min-max-load", work_limit=10**6)
        self.assertEqual(caught.filename, __file__)


class Stopping(unittest.TestCase):
    def test_at_the_callbacks_word(self):
        result = gapfit.solve(hard_problem(), time_limit=600, callback=lambda it: it.objective)
        self.assertEqual((result.stop, result.status), ("interrupted", "feasible"))

    def test_at_an_error_in_the_callback(self):
        with self.assertRaises(ZeroDivisionError):
            gapfit.solve(hard_problem(), time_limit=600, threads=2, callback=lambda _: 1 / 0)

    def test_at_ctrl_c_from_a_thread_that_runs_meanwhile(self):
        problem = hard_problem()
        # A shell's background job starts with Ctrl-C ignored.
        inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, inherited)
        threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
        plan = Path(self.enterContext(tempfile.TemporaryDirectory())) / "plan.csv"
        with self.assertRaises(gapfit.Interrupted) as caught:
            gapfit.solve(problem, time_limit=600, output=plan)
        self.assertEqual(gapfit.check(problem, plan).objective, caught.exception.result.objective)
        self.assertEqual(caught.exception.result.stop, "interrupted")

    def test_a_starting_plan_is_never_made_worse(self):
        problem = hard_problem()
        good = gapfit.solve(problem, work_limit=3e7)
        again = gapfit.solve(problem, current_plan=good, work_limit=1000)
        self.assertLessEqual(again.objective, good.objective)


class Files(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_the_package_and_the_command_give_the_same_plan(self):
        for name in ["workshop.csv", "cluster", "deliveries.json", "tasks.json"]:
            path = ROOT / "examples" / name
            printed = subprocess.run([COMMAND, "solve", path, "--json"], capture_output=True).stdout
            problem = pickle.loads(pickle.dumps(gapfit.read(path)))
            self.assertEqual(gapfit.solve(problem).assignment, json.loads(printed)["assignment"])
        self.assertEqual(
            subprocess.run([COMMAND, "solve", "none"], capture_output=True).returncode, 2
        )

    def test_roles_and_a_number_of_agents_settle_a_file(self):
        path = self.folder / "tests.csv"
        path.write_text("test,seconds\nlogin,5\ncart,n/a\nTotal,3\n")
        with self.assertRaisesRegex(ValueError, "`Total` is named like a total"):
            gapfit.read(path, agents=2)
        problem = gapfit.read(path, agents=2, roles={"Total": "job", "n/a": 4})
        self.assertEqual(gapfit.solve(problem).objective, 7)

    def test_a_saved_plan_reads_back(self):
        problem = gapfit.Problem(FRAME, **LIMITS)
        result = gapfit.solve(problem)
        plans = [result, result.plan, [1, 0, 0], ["Jo", "Ida", "Ida"], pd.DataFrame(result.plan)]
        for name in ["plan.csv", "plan.xlsx", "plan.json"]:
            result.save(self.folder / name)
            plans.append(self.folder / name)
        for plan in plans:
            verdict = gapfit.check(problem, plan)
            self.assertEqual((verdict.feasible, verdict.objective), (True, 6))
        self.assertEqual(pickle.loads(pickle.dumps(result)), result)

    def test_a_report_and_a_notebook_show_the_loads(self):
        result = gapfit.solve(FRAME.rename({"Jo": "<Jo>"}), **LIMITS, report=self.folder / "a.html")
        for html in [(self.folder / "a.html").read_text(), result._repr_html_()]:
            self.assertIn("&lt;Jo&gt;", html)
            self.assertIn("width:100.0%", html)

    def test_files_are_checked_before_the_search(self):
        plan, heard = self.folder / "plan.csv", []
        for files, fault in [
            ({"output": self.folder / "plan.html"}, "output: a plan goes to"),
            ({"report": self.folder / "none" / "a.html"}, "report: .* there is no folder"),
            ({"output": plan, "report": plan}, "report: cannot write"),
        ]:
            with self.assertRaisesRegex(ValueError, fault):
                gapfit.solve(FRAME, **LIMITS, **files, callback=heard.append)
        self.assertEqual(heard, [])

    def test_no_problem_is_lost(self):
        path = self.folder / "week.csv"
        path.write_text("job,Ida\noak,1\n")
        with self.assertWarnsRegex(gapfit.GapfitWarning, "no `capacity` row"):
            result = gapfit.solve(gapfit.read(path))
        with self.assertRaisesRegex(ValueError, "the problem was read from that file"):
            result.save(path)
        with self.assertRaises(FileNotFoundError):
            gapfit.read(self.folder / "none.csv")
