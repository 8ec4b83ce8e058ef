"""Assign jobs to agents within their capacities: the generalized assignment problem.

>>> import gapfit
>>> cost = [[4, 1, 3], [2, 5, None]]  # [agent][job]; None forbids a pair
>>> result = gapfit.solve(cost, demand=[2, 2, 1], capacity=[3, 2])
>>> result.status, result.objective, result.assignment
('optimal', 6, [1, 0, 0])
"""

from ._native import VERSION, linear_sum_assignment
from ._problem import Problem, read
from ._result import Check, GapfitWarning, Interrupted, Progress, Result
from ._solve import check, solve

__version__ = VERSION
__all__ = [
    "Check",
    "GapfitWarning",
    "Interrupted",
    "Problem",
    "Progress",
    "Result",
    "check",
    "linear_sum_assignment",
    "read",
    "solve",
]
