"""The charts of the model report, each as an SVG in a data URL."""

import base64
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from finhealth_db.arrays import Floats

_BLUE, _GREY, _PALE = "#1f5a8a", "#8a949e", "#dde2e7"
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "text.parse_math": False,
    "svg.hashsalt": "finhealth",
}


def _chart(draw: Callable[[Axes], object], across: str, up: str, height: float = 3.0) -> str:
    with mpl.rc_context(_STYLE):
        figure = Figure((4.2, height), layout="constrained")
        axes = figure.subplots()
        draw(axes)
        axes.set(xlabel=across, ylabel=up)
        content = io.BytesIO()
        figure.savefig(content, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(content.getvalue()).decode()


def roc(alarms: Floats, caught: Floats) -> str:
    def draw(axes: Axes) -> None:
        kept = np.unique(np.linspace(0, len(alarms) - 1, 400).astype(int))
        axes.plot([0, 1], [0, 1], ":", color=_GREY)
        axes.plot(np.r_[0, alarms[kept]], np.r_[0, caught[kept]], color=_BLUE)
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.yaxis.set_major_formatter(PercentFormatter(1))

    return _chart(draw, "Survivors flagged", "Failures caught")


def calibration(predicted: Sequence[float], observed: Sequence[float]) -> str:
    def draw(axes: Axes) -> None:
        top = max(*predicted, *observed)
        axes.plot([0, top], [0, top], ":", color=_GREY)
        axes.plot(predicted, observed, "o-", color=_BLUE)
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.yaxis.set_major_formatter(PercentFormatter(1))

    return _chart(draw, "Predicted failure rate of the class", "Observed")


def _without_tails(values: Floats) -> tuple[float, float]:
    """The range of the values, as far as it lies within three interquartile ranges of their box."""
    low, high = np.percentile(values, [25, 75])
    reach = 3 * (high - low) or np.inf
    first, last = max(values.min(), low - reach), min(values.max(), high + reach)
    margin = 0.04 * (last - first)
    return first - margin, last + margin


def scatter(across: Floats, up: Floats, across_name: str, up_name: str) -> str:
    def draw(axes: Axes) -> None:
        axes.plot(across, up, "o", markersize=2.5, markeredgewidth=0, color=_BLUE, alpha=0.35 if len(up) > 200 else 0.8)
        axes.set(xlim=_without_tails(across), ylim=_without_tails(up))

    return _chart(draw, across_name, up_name, 3.6)


def boxes(groups: Mapping[str, Floats], across: str, up: str, height: float = 3.0) -> str:
    def draw(axes: Axes) -> None:
        axes.boxplot(
            list(groups.values()),
            tick_labels=list(groups),
            whis=(10, 90),
            showfliers=False,
            medianprops={"color": _BLUE, "linewidth": 2},
        )

    return _chart(draw, across, up, height)


@dataclass(frozen=True)
class Shape:
    grid: Floats
    # At each point of the grid, by segment.
    effects: Mapping[str, Floats]
    filings: Floats


def shapes(features: Mapping[str, Shape]) -> dict[str, str]:
    """All on one vertical scale, the strongest first, each above a histogram of the filings."""
    heights = {name: np.concatenate(list(shape.effects.values())) for name, shape in features.items()}
    everything = np.concatenate([[0.0], *heights.values()])
    low, high = np.nanmin(everything), np.nanmax(everything)
    margin = 0.06 * (high - low) or 1

    def draw(shape: Shape, axes: Axes) -> None:
        is_discrete = len(shape.grid) < 4
        if is_discrete:
            centres, counts = np.unique(shape.filings, return_counts=True)
            width = 0.3 * np.diff(centres).min()
            axes.set_xticks(centres)
        else:
            counts, edges = np.histogram(shape.filings, 30, (shape.grid[0], shape.grid[-1]))
            centres, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
            axes.xaxis.set_major_locator(MaxNLocator(5))
        tall = 0.35 * (high - low + 2 * margin)
        axes.bar(centres, tall * counts / max(counts.max(), 1), width, bottom=low - margin, color=_PALE)
        axes.axhline(0, linestyle=":", linewidth=0.8, color=_GREY)
        for segment, effect in shape.effects.items():
            axes.plot(shape.grid, effect, "o" if is_discrete else "-", label=segment, color=None if segment else _BLUE)
        axes.set_ylim(low - margin, high + margin)
        if any(shape.effects):
            axes.legend(fontsize=7, frameon=False)

    strongest = sorted(features, key=lambda name: -np.ptp(np.nan_to_num(heights[name])))
    return {name: _chart(partial(draw, features[name]), name, "Effect on the score", 2.4) for name in strongest}


def levels(name: str, effects: Mapping[str, float]) -> str:
    def draw(axes: Axes) -> None:
        ordered = sorted(effects, key=effects.__getitem__)
        axes.plot([effects[level] for level in ordered], range(len(ordered)), "o", color=_BLUE)
        axes.set_yticks(range(len(ordered)), ordered)
        axes.set_ylim(-0.6, len(ordered) - 0.4)
        axes.grid(axis="y", color=_PALE)
        axes.axvline(0, linestyle=":", linewidth=0.8, color=_GREY)

    return _chart(draw, "Effect, against the most common level", name, max(2.4, 0.6 + 0.18 * len(effects)))


def _draw_aucs(axes: Axes, rows: Sequence[Mapping[str, Any]], name: str, colour: str, fill: str) -> None:
    if not rows:
        return
    years = [int(row["sample"]) for row in rows]
    area = np.array([row["auc"] for row in rows])
    low = np.array([row["auc_low"] or row["auc"] for row in rows])
    high = np.array([row["auc_high"] or row["auc"] for row in rows])
    axes.errorbar(years, area, [area - low, high - area], fmt="o", color=colour, mfc=fill, capsize=3, label=name)


def auc_by_year(rows: Sequence[Mapping[str, Any]]) -> str:
    def draw(axes: Axes) -> None:
        years = [int(row["sample"]) for row in rows]
        seen = [row for row in rows if row["in_sample"] != "no"]
        unseen = [row for row in rows if row["in_sample"] == "no"]
        _draw_aucs(axes, seen, "In-sample", _GREY, "white")
        _draw_aucs(axes, unseen, "Outside the sample", _BLUE, _BLUE)
        if seen:
            axes.legend(fontsize=8, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
        axes.axhline(0.5, linestyle=":", color=_GREY)
        axes.set_xlim(min(years) - 0.6, max(years) + 0.6)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))

    return _chart(draw, "Fiscal year", "AUC, with its 95% interval")
