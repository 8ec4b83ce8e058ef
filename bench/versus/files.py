"""Reads matrix JSON and OR-Library files, without any solver's help."""

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from .problem import BenchmarkError, Problem


def read_problems(path: Path, objective: str | None) -> list[Problem]:
    """Reads a file, or each problem file in a folder. `objective` overrides theirs."""
    if path.is_dir():
        files = sorted(filter(_is_problem_file, path.iterdir()))
        if not files:
            raise BenchmarkError(f"{path} holds no file named *.json, *.txt or without extension")
        return [problem for file in files for problem in read_problems(file, objective)]
    try:
        text = path.read_text(encoding="utf-8-sig")
        is_json = text.lstrip().startswith("{")
        problems = [_from_json(path, text)] if is_json else _from_or_library(path, text)
    except (OSError, LookupError, TypeError, ValueError) as error:
        raise BenchmarkError(f"{path}: {error}") from error
    return [replace(problem, objective=objective or problem.objective) for problem in problems]


def _is_problem_file(path: Path) -> bool:
    # The literature's instances are published under bare names, such as `d10200`.
    return path.is_file() and path.suffix in (".json", ".txt", "") and not path.name.startswith(".")


def _from_json(path: Path, text: str) -> Problem:
    def refuse_decimal(number: str) -> float:
        raise ValueError(f"{number} is not a whole number, which the benchmark needs")

    tables = json.loads(text, parse_float=refuse_decimal)
    cost, jobs = tables.get("cost"), tables.get("jobs")
    is_dense = isinstance(cost, list) and cost and isinstance(cost[0], list)
    if not is_dense and not isinstance(jobs, int):
        raise ValueError("the benchmark needs matrix JSON")
    for key in tables.keys() & {"limits", "setups", "goals"}:
        raise ValueError(f"the benchmark's peers have no model of `{key}`")
    for key in ("capacity", "min_use"):
        if not all(isinstance(row, list) and None not in row for row in tables.get(key) or []):
            raise ValueError(f"the benchmark needs a `{key}` of numbers, as [resource][agent]")
    stated = {key: value for key, value in tables.items() if value is not None}
    return Problem(path, tables.get("objective", "min-cost").replace("ization", "isation"), stated)


def _from_or_library(path: Path, text: str) -> list[Problem]:
    numbers = [int(word) for word in text.split()]
    if len(numbers) > 2 and len(numbers) == 2 + numbers[0] * (2 * numbers[1] + 1):
        return [_next_instance(path, iter(numbers), None)]
    stream = iter(numbers)
    (count,) = _take(stream, 1)
    problems = [_next_instance(path, stream, n + 1 if count > 1 else None) for n in range(count)]
    if next(stream, None) is not None:
        raise ValueError("numbers are left after the last instance")
    return problems


def _next_instance(path: Path, stream: Iterator[int], number: int | None) -> Problem:
    agents, jobs = _take(stream, 2)
    cost = [_take(stream, jobs) for _ in range(agents)]
    demand = [_take(stream, jobs) for _ in range(agents)]
    tables = {"cost": cost, "demand": [demand], "capacity": [_take(stream, agents)]}
    return Problem(path, "min-cost", tables, number)


def _take(stream: Iterator[int], count: int) -> list[int]:
    numbers = list(islice(stream, count))
    if len(numbers) < count:
        raise ValueError("the file ends before its tables do")
    return numbers
