"""The results as Markdown."""

from collections.abc import Sequence
from math import inf
from statistics import median

from .history import Contest, History

LEGEND = """\
A cell gives the final objective and when it was found; `*` marks a claim of optimality. After a
peer's comes the ratio: the time that gapfit needed for an answer at least as good, over that time.
An empty cell is a problem that the peer does not take. A utilisation is in millionths.
"""
PROOFS = """\
A cell gives the time to a proof or, without one, how far the answer is from the best one found.
"""


def render(contests: Sequence[Contest]) -> str:
    peers = list(dict.fromkeys(name for contest in contests for name in contest.peers))
    rows = [
        [contest.problem.name, _answer(contest.gapfit)]
        + [_peer_cell(contest, contest.peers.get(name)) for name in peers]
        for contest in contests
    ]
    summary_header = [
        "peer",
        "gapfit better",
        "equal",
        "peer better",
        "median ratio",
        "matched in a tenth of the peer's whole run",
    ]
    sections = [
        markdown_table(["instance", "gapfit", *peers], rows),
        LEGEND,
        markdown_table(summary_header, [_summary(contests, peer) for peer in peers]),
        "The last two columns cover the instances on which the peer found an answer.\n",
        _proofs(contests, peers),
        PROOFS,
        _list("Where a peer wins", [line for contest in contests for line in _wins(contest)]),
        _list("False claims", [line for contest in contests for line in _faults(contest)]),
    ]
    return "\n".join(sections)


def markdown_table(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def _list(title: str, lines: list[str]) -> str:
    return f"**{title}**\n\n" + "".join(f"- {line}\n" for line in lines or ["None."])


def _figure(number: float) -> str:
    """Two significant digits, without an exponent."""
    return f"{float(f'{number:.2g}'):f}".rstrip("0").rstrip(".")


def _answer(history: History) -> str:
    if history.final is None:
        return "nothing"
    mark = "\\*" if history.claims_optimal else ""
    return f"{history.final.objective}{mark} at {_figure(history.final.seconds)} s"


def _ratio(contest: Contest, peer: History, whole_run: bool = False) -> float | None:
    """Infinite if gapfit never matched the peer; None if there was nothing to match."""
    if peer.final is None:
        return None
    own = contest.seconds_to_match(peer.final.objective)
    theirs = peer.seconds if whole_run else peer.final.seconds
    return inf if own is None else own / max(theirs, 1e-6)


def _ratio_text(ratio: float) -> str:
    return "not matched" if ratio == inf else _figure(ratio)


def _peer_cell(contest: Contest, peer: History | None) -> str:
    if peer is None:
        return ""
    ratio = _ratio(contest, peer)
    return _answer(peer) + ("" if ratio is None else f", **{_ratio_text(ratio)}**")


def _final_gap(contest: Contest, history: History) -> float:
    return contest.gap(history.final.objective) if history.final else inf


def _summary(contests: Sequence[Contest], name: str) -> list[str]:
    contests = [contest for contest in contests if name in contest.peers]
    gaps = [(_final_gap(c, c.gapfit), _final_gap(c, c.peers[name])) for c in contests]
    ratios, whole_run_ratios = (
        [ratio for c in contests if (ratio := _ratio(c, c.peers[name], whole_run)) is not None]
        for whole_run in (False, True)
    )
    return [
        name,
        str(sum(own < theirs for own, theirs in gaps)),
        str(sum(own == theirs for own, theirs in gaps)),
        str(sum(own > theirs for own, theirs in gaps)),
        _ratio_text(median(ratios)) if ratios else "",
        f"{sum(ratio <= 0.1 for ratio in whole_run_ratios)} of {len(ratios)}",
    ]


def _proofs(contests: Sequence[Contest], peers: list[str]) -> str:
    def cell(contest: Contest, name: str) -> str:
        history = contest.histories.get(name)
        if history is None or history.final is None:
            return "nothing" if history else ""
        if _is_proved(contest, history):
            return f"**{_figure(history.seconds)} s**"
        return f"{_figure(_final_gap(contest, history))}%"

    def total(name: str) -> str:
        runs = [(it, it.histories[name]) for it in contests if name in it.histories]
        return f"{sum(_is_proved(*run) for run in runs)} of {len(runs)}"

    def title(contest: Contest) -> str:
        drawn = contest.problem.tables.get("description")
        return f"{contest.problem.name} ({drawn})" if drawn else contest.problem.name

    solvers = ["gapfit", *peers]
    rows = [[title(contest), *(cell(contest, name) for name in solvers)] for contest in contests]
    return markdown_table(["time to a proof", *solvers], [*rows, ["proved", *map(total, solvers)]])


def _is_proved(contest: Contest, history: History) -> bool:
    return history.claims_optimal and _final_gap(contest, history) == 0


def _wins(contest: Contest) -> list[str]:
    lines = []
    for name, peer in contest.peers.items():
        ratio, ways = _ratio(contest, peer), []
        if ratio == inf:
            ways.append(f"has {_answer(peer)}, and gapfit {_answer(contest.gapfit)}")
        elif ratio is not None and ratio > 1:
            ways.append(f"finds its answer {_figure(ratio)} times as fast")
        if _is_proved(contest, peer) and not contest.gapfit.claims_optimal:
            ways.append(f"proves the optimum in {_figure(peer.seconds)} s, which gapfit does not")
        if ways:
            lines.append(f"{contest.problem.name}: {name} {'; it '.join(ways)}.")
    return lines


def _faults(contest: Contest) -> list[str]:
    lines = []
    for name, history in contest.histories.items():
        where = f"{contest.problem.name}: {name}"
        if history.rejected:
            lines.append(f"{where} gave answers that break a rule ({history.rejected}, ignored).")
        if history.claims_optimal and _final_gap(contest, history) > 0:
            lines.append(f"{where} claims an optimum that the checked answers refute.")
    return lines
