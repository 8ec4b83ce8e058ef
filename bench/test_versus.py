"""Tests of the benchmark. After `cargo build`, run `python3 -m unittest discover bench`."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import scaling
from versus import table
from versus.gapfit import Gapfit
from versus.generate import write_problems
from versus.history import Answer, Contest, History, Improvement
from versus.problem import BenchmarkError, Problem, read_problems

BENCH = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCH.parent / "target")).resolve()
GAPFIT = TARGET / "debug" / "gapfit"

# Agent 0 is the cheaper for every job, but has room for two of the three.
TABLES = {"cost": [[1, 2, 3], [5, 9, None]], "demand": [[[2] * 3] * 2], "capacity": [[4, 4]]}
PROBLEM = Problem(Path("small.json"), "min-cost", **TABLES)


class Checking(unittest.TestCase):
    def test_each_broken_rule_is_rejected(self):
        self.assertEqual(PROBLEM.evaluate([1, 0, 0]), 5 + 2 + 3)
        for assignment in [0, 0, 0], [0, 0, 1], [None, 0, 0], [1, 0], [2, 0, 0], [-1, 0, 0]:
            self.assertIsNone(PROBLEM.evaluate(assignment), assignment)
        self.assertIsNone(replace(PROBLEM, pinned={0: 0}).evaluate([1, 0, 0]))

    def test_a_history_keeps_only_true_improvements(self):
        history = History()
        answers = [(3, [1, 1, 0]), (2, [1, 0, 0]), (1, [0, 1, 0]), (0.5, [0, 0, 0])]
        history.add(PROBLEM, [Answer(*answer) for answer in answers])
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
            "small: Quick finds its answer 2 times as fast.",
            "small: Better has 10 at 8 s, and gapfit 11 at 1 s.",
            "small: Slow claims an optimum that the checked answers refute.",
        ):
            self.assertIn(expected, report)


class Running(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_all_solvers_agree_on_every_objective(self):
        extras = {"unassigned_cost": [None, 20, 0], "pinned": {"0": 0}}
        files = {
            "cost.txt": "1\n2 3\n1 2 3 5 9 50\n2 2 2 2 2 2\n4 4",
            "peak.json": json.dumps({"objective": "min-max-load", **TABLES}),
            "profit.json": json.dumps({"objective": "max-profit", **TABLES, **extras}),
        }
        for name, text in files.items():
            (self.folder / name).write_text(text)
        output = self.folder / "results"
        flags = [f"--gapfit={GAPFIT}", f"--output={output}", "--seconds=60"]
        command = [sys.executable, "-m", "versus", self.folder, *flags]
        subprocess.run(command, check=True, cwd=BENCH, stdout=subprocess.DEVNULL)

        optima = {"cost": 5 + 2 + 3, "peak": 5, "profit": 1 + 20 + 3}
        lines = [json.loads(line) for line in (output / "histories.jsonl").read_text().splitlines()]
        self.assertEqual(len(lines), 3 * 4)
        for line in lines:
            found = (line["improvements"][-1][1], line["claims_optimal"], line["rejected"])
            self.assertEqual(found, (optima[line["instance"]], True, 0), line)
        self.assertEqual((output / "gap.png").read_bytes()[1:4], b"PNG")

    def test_generated_problems_repeat_and_are_valid(self):
        gapfit = Gapfit(GAPFIT)
        runs = [write_problems(self.folder / str(n), gapfit, s) for n, s in enumerate((1, 1, 2))]
        for first, again, other in zip(*runs, strict=True):
            self.assertEqual(first.read_text(), again.read_text())
            self.assertNotEqual(first.read_text(), other.read_text())
            gapfit.check(*read_problems(first, None))

    def test_scaling_reports_no_time_without_an_answer(self):
        # Ten jobs leave each of a hundred agents too little capacity for any.
        with self.assertRaisesRegex(BenchmarkError, "no answer to c-100x10-r1.json"):
            scaling.by_jobs(Gapfit(GAPFIT), self.folder, [10])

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
