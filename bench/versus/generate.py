"""The benchmark's own problems: the literature's families, and kinds that schedulers meet."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from random import Random

from .gapfit import Gapfit
from .kinds import everyday, mixes, rules, scheduling
from .problem import Tables

Kind = Callable[[Random, int, int], Tables]

# The family, agents, jobs and resources to ask of `gapfit generate`.
LITERATURE = [
    ("c", 20, 200, 1),
    ("d", 10, 100, 1),
    ("d", 20, 200, 1),
    ("e", 20, 200, 1),
    ("d", 40, 400, 1),
    ("d", 10, 100, 4),
    ("peak-load", 10, 100, 5),
]
# Each kind with its agents and jobs.
KINDS: dict[str, list[tuple[Kind, int, int]]] = {
    "scheduling": [
        (scheduling.identical_machines, 16, 150),
        (scheduling.servers, 18, 240),
        (scheduling.tight_packing, 12, 100),
        (scheduling.large_numbers, 15, 150),
        (scheduling.few_allowed_pairs, 40, 400),
    ],
    "matching": [
        (everyday.one_to_one, 100, 100),
        (everyday.one_to_one, 1000, 1000),
        (everyday.nearest, 500, 500),
        (everyday.ranked_choices, 150, 4000),
        (rules.referees, 300, 500),
    ],
    "everyday": [
        (everyday.short_queues, 100, 260),
        (everyday.mixed_speeds, 40, 1000),
        (everyday.knapsacks, 25, 400),
        (everyday.parcels, 150, 3000),
    ],
    "rules": [
        (rules.fewest_bins, 60, 120),
        (rules.depots, 25, 120),
        (rules.rivals, 15, 200),
        (rules.cluster, 30, 500),
        (rules.zoned_replicas, 18, 120),
        (rules.few_moves, 24, 400),
        (rules.rota, 16, 80),
        (rules.workshops, 40, 170),
        (rules.fair_shares, 12, 100),
    ],
    "mixes": [
        (mixes.mix, agents, each * agents) for agents in (6, 10, 16, 24) for each in (4, 7, 12)
    ],
}
SUITES = ["literature", *KINDS]


def name_and_text(kind: Kind, agents: int, jobs: int, seed: int) -> tuple[str, str]:
    name = f"{kind.__name__.replace('_', '-')}-{agents}x{jobs}"
    return name, json.dumps(kind(Random(f"{name} {seed}"), agents, jobs))


def write_problems(folder: Path, gapfit: Gapfit, seed: int, suites: Iterable[str]) -> list[Path]:
    """Writes the suites' problems into `folder`, and returns the files."""
    texts = {}
    for suite in suites:
        for family, agents, jobs, resources in LITERATURE if suite == "literature" else []:
            name = f"{family}-{agents}x{jobs}" + (f"-r{resources}" if resources > 1 else "")
            texts[name] = gapfit.generate(family, agents, jobs, resources, seed)
        texts.update(name_and_text(*shape, seed) for shape in KINDS.get(suite, []))
    folder.mkdir(parents=True, exist_ok=True)
    files = [folder / f"{name}.json" for name in texts]
    for file, text in zip(files, texts.values(), strict=True):
        file.write_text(text, encoding="utf-8")
    return files
