"""The programs that gapfit is compared with, and the problems that each can take.

A peer's clock starts once its model is built. Each run has a process of its own and imports its
solver there, because OR-Tools carries a copy of HiGHS that clashes with highspy's.
"""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import NamedTuple

from . import mip, specialists
from .history import History
from .problem import Problem
from .program import Program

# Building a larger dense model in Python takes longer than all the solving.
MOST_MIP_COLUMNS = 200_000


class Peer(NamedTuple):
    # Its name on PyPI; None for a method that is written here.
    package: str | None
    takes: Callable[[Problem], bool]
    run: Callable[[Problem, float, int], History]


def _suits_mip(problem: Problem) -> bool:
    return "pairs" in problem.tables or problem.agents * problem.jobs <= MOST_MIP_COLUMNS


def _mip(package: str, solver: Callable[[Program, float, int], mip.Log]) -> Peer:
    return Peer(package, _suits_mip, partial(mip.run, solver))


PEERS = {
    "HiGHS": _mip("highspy", mip.highs),
    "SCIP": _mip("PySCIPOpt", mip.scip),
    "CP-SAT": _mip("ortools", mip.cp_sat),
    "SciPy": Peer("scipy", specialists.is_one_to_one, specialists.scipy),
    "LAPJV": Peer("lap", specialists.is_one_to_one, specialists.lapjv),
    "flow": Peer("ortools", specialists.is_flow, specialists.flow),
    "greedy": Peer(None, specialists.suits_greedy, specialists.greedy),
}


def run_peer(name: str, problem: Problem, seconds: float, seed: int) -> History:
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as process:
        return process.submit(PEERS[name].run, problem, seconds, seed).result()
