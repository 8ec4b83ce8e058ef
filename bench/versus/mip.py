"""HiGHS, SCIP and CP-SAT, each on one thread, with default settings and no gap tolerance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from time import perf_counter

from .history import Answer, History
from .problem import Problem
from .program import Program


@dataclass
class Log:
    """The column values of each solution that a peer found, with their times."""

    solutions: list[tuple[float, Sequence[float]]] = field(default_factory=list)
    seconds: float = 0.0
    claims_optimal: bool = False
    started: float = 0.0

    def time(self, solve: Callable[[], object]) -> None:
        self.started = perf_counter()
        solve()
        self.seconds = perf_counter() - self.started

    def note(self, values: Sequence[float]) -> None:
        self.solutions.append((perf_counter() - self.started, values))


def highs(program: Program, seconds: float, seed: int) -> Log:
    import highspy

    log, model, count = Log(), highspy.Highs(), len(program.costs)
    options = {"threads": 1, "time_limit": seconds, "mip_rel_gap": 0.0, "random_seed": seed}
    for option, value in {"output_flag": False, **options}.items():
        model.setOptionValue(option, value)
    model.addVars(count, [0] * count, program.upper_bounds)
    model.changeColsCost(count, range(count), program.costs)
    model.changeColsIntegrality(count, range(count), [highspy.HighsVarType.kInteger] * count)
    for columns, weights, limit, is_equality in program.rows:
        lowest = limit if is_equality else -highspy.kHighsInf
        model.addRow(lowest, limit, len(columns), columns, weights)
    model.cbMipImprovingSolution.subscribe(
        lambda event: log.note(event.data_out.mip_solution.copy())
    )
    log.time(model.run)
    # A problem that presolve finishes never reaches the callback.
    if model.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        log.solutions.append((log.seconds, model.getSolution().col_value))
    log.claims_optimal = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return log


def scip(program: Program, seconds: float, seed: int) -> Log:
    import pyscipopt

    log, model = Log(), pyscipopt.Model()
    model.hideOutput()
    # SCIP stores each solution with its time, which spares it a slow callback.
    model.setParams(
        {"limits/time": seconds, "limits/maxsol": 10_000, "randomization/randomseedshift": seed}
    )
    variables = [
        model.addVar(vtype="B" if most == 1 else "I", ub=most, obj=cost)
        for cost, most in zip(program.costs, program.upper_bounds, strict=True)
    ]
    for columns, weights, limit, is_equality in program.rows:
        terms = zip(columns, weights, strict=True)
        total = pyscipopt.quicksum(weight * variables[column] for column, weight in terms)
        model.addCons(total == limit if is_equality else total <= limit)
    log.time(model.optimize)
    # They come best first, so only one that is earlier than all before it was an improvement.
    for solution in model.getSols():
        found = model.getSolTime(solution)
        if not log.solutions or found < log.solutions[-1][0]:
            log.solutions.append((found, [solution[variable] for variable in variables]))
    log.claims_optimal = model.getStatus() == "optimal"
    return log


def cp_sat(program: Program, seconds: float, seed: int) -> Log:
    from ortools.sat.python import cp_model

    log, model, solver = Log(), cp_model.CpModel(), cp_model.CpSolver()
    variables = [model.new_int_var(0, most, "") for most in program.upper_bounds]
    for columns, weights, limit, is_equality in program.rows:
        total = cp_model.LinearExpr.weighted_sum([variables[at] for at in columns], weights)
        model.add(total == limit if is_equality else total <= limit)
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, program.costs))
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            log.note(list(self.response_proto.solution))

    log.time(lambda: solver.solve(model, Listener()))
    log.claims_optimal = solver.response_proto.status == cp_model.OPTIMAL
    return log


def run(
    solver: Callable[[Program, float, int], Log], problem: Problem, seconds: float, seed: int
) -> History:
    """Runs a solver to the time limit. What it finds while it overruns the limit counts too."""
    program = Program(problem)
    log = solver(program, seconds, seed)
    history = History(seconds=log.seconds, claims_optimal=log.claims_optimal)
    history.add(problem, [Answer(found, program.decode(values)) for found, values in log.solutions])
    return history
