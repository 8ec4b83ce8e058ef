"""Gap against time, with one panel per problem."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator

from .history import Contest

# Colours that stay apart in the common kinds of colour blindness, and dashes for print.
STYLES = {
    "gapfit": ("#D55E00", "-", 2.4),
    "HiGHS": ("#0072B2", "--", 1.5),
    "SCIP": ("#009E73", "-.", 1.5),
    "CP-SAT": ("#555555", ":", 1.8),
    "SciPy": ("#56B4E9", "-", 1.2),
    "LAPJV": ("#E69F00", "--", 1.2),
    "flow": ("#CC79A7", "-.", 1.2),
    "greedy": ("#000000", "--", 1.2),
}
# The gap axis is linear below this percentage, so that it can show zero.
FINEST_GAP = 0.01
EARLIEST_SECONDS = 0.0001


def draw(contests: Sequence[Contest], seconds: float, path: Path) -> None:
    columns = min(len(contests), 4)
    rows = ceil(len(contests) / columns)
    figure = Figure(figsize=(max(3.4 * columns, 6), 2.6 * rows + 0.9), layout="constrained")
    for index, contest in enumerate(contests):
        _draw_panel(figure.add_subplot(rows, columns, index + 1), contest, seconds)
    names = [name for name in STYLES if any(name in contest.histories for contest in contests)]
    keys = [Line2D([], [], c=STYLES[n][0], ls=STYLES[n][1], lw=STYLES[n][2]) for n in names]
    figure.legend(keys, names, loc="outside upper center", ncols=len(names), frameon=False)
    figure.supxlabel("seconds on one thread (a star marks a proof)", fontsize="medium")
    figure.supylabel("gap to the best answer found, %", fontsize="medium")
    figure.savefig(path, dpi=110)


def _draw_panel(axes: Axes, contest: Contest, seconds: float) -> None:
    empty_handed = []
    for name, history in contest.histories.items():
        if not history.improvements:
            empty_handed.append(name)
            continue
        colour, dashes, width = STYLES[name]
        times = [max(step.seconds, EARLIEST_SECONDS) for step in history.improvements]
        gaps = [contest.gap(step.objective) for step in history.improvements]
        end = max(history.seconds, times[-1])
        axes.step([*times, end], [*gaps, gaps[-1]], where="post", c=colour, ls=dashes, lw=width)
        axes.plot(times[0], gaps[0], "o", c=colour, markersize=4)
        if history.claims_optimal:
            axes.plot(end, gaps[-1], "*", c=colour, markersize=11)
    note = f"\nnothing from {', '.join(empty_handed)}" if empty_handed else ""
    axes.set_title(contest.problem.name + note, fontsize="small", parse_math=False)
    longest = max(seconds, *(history.seconds for history in contest.histories.values()))
    axes.set_xscale("log")
    axes.set_xlim(0.8 * EARLIEST_SECONDS, 1.3 * max(longest, 10 * EARLIEST_SECONDS))
    axes.set_yscale("symlog", linthresh=FINEST_GAP, linscale=0.6)
    axes.set_ylim(-FINEST_GAP / 3, max(1.0, 2 * axes.dataLim.y1))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_locator(NullLocator())
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
