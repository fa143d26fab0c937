"""Markdown tables, and the figures in them."""

from collections.abc import Iterable, Sequence

NOT_RUN = "not run"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(headings), "|---" * len(headings) + "|", *map(line, rows)])


def figure(value: float) -> str:
    """Two significant digits, which is as much as a timing can claim."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"


def duration(seconds: float) -> str:
    return f"{figure(1000 * seconds)} ms" if seconds < 0.1 else f"{figure(seconds)} s"


def megabytes(count: int) -> str:
    return f"{count / 1e6:,.0f} MB"


def against(ours: float, theirs: float | None) -> list[str]:
    """The cells for both times, and for how many times faster zeroset is."""
    if theirs is None:
        return [duration(ours), NOT_RUN, ""]
    return [duration(ours), duration(theirs), figure(theirs / ours)]
