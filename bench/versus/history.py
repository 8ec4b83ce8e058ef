"""What each solver found on a problem, and when."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .check import evaluate
from .problem import Assignment, Problem


class Answer(NamedTuple):
    """An assignment as a solver gave it, not yet checked."""

    seconds: float
    assignment: Assignment


class Improvement(NamedTuple):
    seconds: float
    objective: int


@dataclass
class History:
    """One solver's checked answers, each better and later than the one before."""

    improvements: list[Improvement] = field(default_factory=list)
    # How long the solver ran: the time limit, or less if it finished.
    seconds: float = 0.0
    claims_optimal: bool = False
    # Answers that broke a rule, as rounding tolerances can cause.
    rejected: int = 0

    def add(self, problem: Problem, answers: list[Answer]) -> None:
        found = list(self.improvements)
        for seconds, assignment in answers:
            objective = evaluate(problem, assignment)
            if objective is None:
                self.rejected += 1
            else:
                found.append(Improvement(seconds, objective))
        self.improvements = []
        for step in sorted(found, key=lambda step: (step.seconds, problem.sign * step.objective)):
            if self.final is None or problem.sign * (step.objective - self.final.objective) < 0:
                self.improvements.append(step)

    @property
    def final(self) -> Improvement | None:
        return self.improvements[-1] if self.improvements else None


@dataclass
class Contest:
    """All solvers' histories on one problem."""

    problem: Problem
    gapfit: History
    peers: dict[str, History]

    @property
    def histories(self) -> dict[str, History]:
        return {"gapfit": self.gapfit, **self.peers}

    def gap(self, objective: int) -> float:
        """The distance, in percent, to the best answer that any solver gave."""
        finals = [history.final.objective for history in self.histories.values() if history.final]
        best = min(finals, key=lambda final: self.problem.sign * final)
        return 100 * abs(objective - best) / max(abs(best), 1)

    def seconds_to_match(self, objective: int) -> float | None:
        """When gapfit first had an answer at least this good."""
        for seconds, own in self.gapfit.improvements:
            if self.problem.sign * (own - objective) <= 0:
                return seconds
        return None
