"""Tests of the benchmark. After `cargo build`, run `python3 -m unittest discover bench`."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from random import Random

import scaling
from versus import table
from versus.check import evaluate
from versus.files import read_problems
from versus.gapfit import Gapfit
from versus.generate import SUITES, write_problems
from versus.history import Answer, Contest, History, Improvement
from versus.kinds import mixes
from versus.problem import BenchmarkError, Problem

BENCH = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCH.parent / "target")).resolve()
GAPFIT = TARGET / "debug" / "gapfit"

# Agent 0 is the cheaper for every job, but has room for two of the three.
TABLES = {"cost": [[1, 2, 3], [5, 9, None]], "demand": [[[2] * 3] * 2], "capacity": [[4, 4]]}
PROBLEM = Problem(Path("small.json"), "min-cost", TABLES)


def plan(agents):
    """From a digit for each job's agent, or a dash if it is left out."""
    return [[] if agent == "-" else [int(agent)] for agent in agents]


class Checking(unittest.TestCase):
    def test_each_broken_rule_is_rejected(self):
        self.assertEqual(evaluate(PROBLEM, plan("100")), 5 + 2 + 3)
        for agents in "000", "001", "-00", "10", "200":
            self.assertIsNone(evaluate(PROBLEM, plan(agents)), agents)
        for rule in (
            {"pinned": {"0": 0}},
            {"max_jobs": [1, None]},
            {"min_jobs": [0, 2]},
            {"min_use": [[0, 3]]},
            {"max_open": 1},
            {"copies": [2, 1, 1]},
            {"apart": [[1, 2]]},
            {"together": [[0, 1]]},
            {"zone": [0, 0], "spread": [{"jobs": [0, 1], "per": "zone", "max": 1}]},
            {"current_plan": [0, 0, 0], "max_moves": 0},
        ):
            self.assertIsNone(evaluate(replace(PROBLEM, tables=TABLES | rule), plan("100")), rule)

    def test_a_history_keeps_only_true_improvements(self):
        history = History()
        answers = [(3, "110"), (2, "100"), (1, "010"), (0.5, "000")]
        history.add(PROBLEM, [Answer(seconds, plan(agents)) for seconds, agents in answers])
        self.assertEqual((history.improvements, history.rejected), ([(1, 13), (2, 10)], 1))

    def test_the_report_gives_ratios_and_the_peers_wins(self):
        def history(*steps, **fields):
            return History([Improvement(*step) for step in steps], seconds=10, **fields)

        peers = {
            "Slow": history((4, 13), claims_optimal=True),
            "Quick": history((0.5, 11)),
            "Better": history((8, 10)),
            "Lost": history(),
        }
        report = table.render([Contest(PROBLEM, history((0.2, 13), (1, 11)), peers)])
        for expected in (
            "13\\* at 4 s, **0.05** | 11 at 0.5 s, **2** | 10 at 8 s, **not matched** | nothing",
            "| Slow | 1 | 0 | 0 | 0.05 | 1 of 1 |",
            "| small | 10% | 30% | 10% | 0% | nothing |",
            "small: Quick finds its answer 2 times as fast.",
            "small: Better has 10 at 8 s, and gapfit 11 at 1 s.",
            "small: Slow claims an optimum that the checked answers refute.",
        ):
            self.assertIn(expected, report)


class Running(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_all_solvers_agree_on_every_objective_and_rule(self):
        extras = {"unassigned_cost": [None, 20, 0], "pinned": {"0": 0}}
        square = {"cost": [[4, 1], [2, 8]], "max_jobs": [1, 1]}
        spread = {"zone": [0, 0, 1], "spread": [{"jobs": [0], "per": "zone", "max": 1}]}
        moves = {"current_plan": [1, 1, 0], "move_cost": 1, "max_moves": 1}
        three = {"cost": [[1, 1], [2, 3], [6, 9]]}
        # Each problem, its optimum, and how many specialists take it.
        cases = {
            "peak": ({"objective": "min-max-load", **TABLES}, 5, 1),
            "profit": ({"objective": "max-profit", **TABLES, **extras}, 1 + 20 + 3, 1),
            "square": (square, 1 + 2, 3),
            "floors": ({**three, "copies": [2, 1], "min_jobs": [0, 0, 1]}, 1 + 6 + 1, 1),
            "fair": ({"objective": "max-min-load", **square, "apart": [[0, 1]]}, 4, 0),
            "zones": ({**three, "copies": [2, 1], **spread}, 1 + 6 + 1, 0),
            "open": (
                {**three, "opening_cost": [9, 0, 0], "min_jobs": [1, 0, 1], "max_open": 1},
                5,
                0,
            ),
            "moves": ({**TABLES, **moves, "min_use": [[0, 2]]}, 5 + 2 + 1 + 3, 0),
            "use": (
                {
                    "objective": "min-max-utilisation",
                    **TABLES,
                    "capacity": [[6, 5]],
                    "together": [[1, 2]],
                },
                666_667,
                0,
            ),
        }
        for name, (tables, *_) in cases.items():
            (self.folder / f"{name}.json").write_text(json.dumps(tables))
        (self.folder / "cost.txt").write_text("1\n2 3\n1 2 3 5 9 50\n2 2 2 2 2 2\n4 4")
        cases["cost"] = (None, 5 + 2 + 3, 1)
        output = self.folder / "results"
        flags = [f"--gapfit={GAPFIT}", f"--output={output}", "--seconds=60"]
        command = [sys.executable, "-m", "versus", self.folder, *flags]
        subprocess.run(command, check=True, cwd=BENCH, stdout=subprocess.DEVNULL)

        lines = [json.loads(line) for line in (output / "histories.jsonl").read_text().splitlines()]
        self.assertEqual(len(lines), sum(4 + specialists for *_, specialists in cases.values()))
        for line in (line for line in lines if line["solver"] != "greedy"):
            found = (line["improvements"][-1][1], line["claims_optimal"], line["rejected"])
            self.assertEqual(found, (cases[line["instance"]][1], True, 0), line)
        # The largest load goes first, to the agent that then has the least: 3 and 2, then 5.
        greedy = {line["instance"]: line for line in lines if line["solver"] == "greedy"}
        self.assertEqual(greedy["peak"]["improvements"][-1][1], 5)
        self.assertEqual((output / "gap.png").read_bytes()[1:4], b"PNG")

        # gapfit alone, beside the stored results, which hold only for the same limit.
        again = [
            *command,
            f"--output={self.folder}/again",
            f"--peers-from={output}/histories.jsonl",
        ]
        report = subprocess.check_output([*again, "--only=zones"], cwd=BENCH, text=True)
        self.assertIn("| proved | 1 of 1 | 1 of 1 | 1 of 1 | 1 of 1 |", report)
        reused = (self.folder / "again/histories.jsonl").read_text().splitlines()[1:]
        self.assertTrue(reused and all(json.loads(line) in lines for line in reused))
        refused = subprocess.run([*again, "--seconds=9"], cwd=BENCH, capture_output=True, text=True)
        self.assertIn("has no run of HiGHS", refused.stderr)

    def test_a_mix_is_feasible_whatever_is_drawn(self):
        for seed in range(60):
            tables, plan = mixes.mix_with_plan(Random(seed), 5, 20)
            problem = Problem(Path("mix.json"), tables["objective"], tables)
            self.assertIsNotNone(evaluate(problem, [[agent] for agent in plan]), seed)

    def test_generated_problems_repeat_and_are_valid(self):
        gapfit = Gapfit(GAPFIT)
        runs = [
            write_problems(self.folder / str(n), gapfit, seed, SUITES)
            for n, seed in enumerate((1, 1, 2))
        ]
        for first, again, other in zip(*runs, strict=True):
            self.assertEqual(first.read_text(), again.read_text())
            self.assertNotEqual(first.read_text(), other.read_text())
            gapfit.check(*read_problems(first, None))

    def test_scaling_reports_no_time_without_an_answer(self):
        # Ten jobs leave each of a hundred agents too little capacity for any.
        with self.assertRaisesRegex(BenchmarkError, "no answer to c-100x10-r1.json"):
            scaling.by_jobs(Gapfit(GAPFIT), self.folder, [10])

    def test_scaling_reports_each_large_kind(self):
        rows = scaling.by_size(Gapfit(GAPFIT), self.folder, [600], 1).splitlines()[2:]
        self.assertEqual([row.count(" MiB") for row in rows], [2] * len(scaling.LARGE_KINDS))

    def test_a_folder_gives_its_problem_files_alone(self):
        for name in "c05100", "gap1.txt", "best.csv", ".hidden":
            (self.folder / name).write_text("1 1 7 2 3")
        (self.folder / "results").mkdir()
        names = [problem.path.name for problem in read_problems(self.folder, None)]
        self.assertEqual(names, ["c05100", "gap1.txt"])

    def test_a_cut_file_is_refused(self):
        (self.folder / "cut.txt").write_text("1\n2 3\n1 2 3")
        with self.assertRaisesRegex(BenchmarkError, "cut.txt: the file ends before"):
            read_problems(self.folder, None)
