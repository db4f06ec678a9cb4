"""Timing, tables and font data for the benchmarks."""

import os
import subprocess
import sys
import time
from importlib import import_module
from math import ceil
from pathlib import Path
from statistics import median

import numpy as np
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

ROOT = Path(__file__).resolve().parent.parent
# Multiplies every time budget. Below 1 it makes a quick trial, whose figures are rough.
BUDGET = float(os.environ.get("BEZIMP_BENCH_BUDGET", 1))
SPEEDUP_HEADER = ["Case", "Time", "Peer", "Speed-up"]
FREE_SERIF = os.environ.get("FREE_SERIF", "/usr/share/fonts/opentype/freefont/FreeSerif.otf")
DEJAVU_SANS = os.environ.get("DEJAVU_SANS", "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


def from_tests(module):
    """A module of tests/, for the cases that the benchmarks share with the tests."""
    if (folder := str(ROOT / "tests")) not in sys.path:
        sys.path.append(folder)
    return import_module(module)


def enough(times):
    """Whether a call has run often enough: five times if it takes under 2 s, three under 10 s, and otherwise once."""
    if not times:
        return False
    least = 5 if min(times) < 2 else 3 if min(times) < 10 else 1
    return len(times) >= ceil(least * min(BUDGET, 1))


def race(contenders, budget=1.0, rounds=40, prepare=lambda name: None):
    """Seconds a call for each contender: the median of rounds that take turns, so that all see the same machine."""
    budget *= BUDGET
    samples, spent = {name: [] for name in contenders}, dict.fromkeys(contenders, 0.0)
    for _ in range(rounds):
        for name, run in contenders.items():
            times = samples[name]
            if spent[name] < budget or not enough(times):
                repeats = max(1, int(budget / rounds / times[-1])) if times else 1
                prepare(name)
                times.append(timed(run, repeats))
                spent[name] += times[-1] * repeats
    return {name: median(times) for name, times in samples.items()}


def median_reported(run):
    """For a call that reports its own seconds, or None when it passes its time limit."""
    times = []
    while not enough(times):
        if (taken := run()) is None:
            return None
        times.append(taken)
    return median(times)


def timed(run, repeats=1):
    start = time.perf_counter()
    for _ in range(repeats):
        run()
    return (time.perf_counter() - start) / repeats


def seconds(run, budget=1.0):
    return race({"only": run}, budget)["only"]


def duration(value):
    if value is None:
        return "–"
    unit, size = next(pair for pair in (("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 0)) if value >= pair[1])
    return f"{float(f'{value / (size or 1e-9):.3g}'):g} {unit}"


def ratio(value):
    return f"{value:.2g}x" if value < 0.995 else f"{value:,.{int(value < 9.95)}f}x"


def speedup_row(title, ours, peer="–", theirs=None, count=1, budget=0.5):
    """A row under SPEEDUP_HEADER. Each call handles `count` items, and the time is that of one."""
    times = race({"ours": ours, **({"theirs": theirs} if theirs else {})}, budget)
    return title, duration(times["ours"] / count), peer, ratio(times["theirs"] / times["ours"]) if theirs else "–"


def table_lines(header, rows):
    yield f"| {' | '.join(header)} |"
    yield f"|{'---|' * len(header)}"
    for row in rows:
        yield f"| {' | '.join(map(str, row))} |"


def print_table(title, header, rows):
    print(f"\n{title}\n")
    for line in table_lines(header, rows):
        print(line, flush=True)


def peak_megabytes(code):
    """The peak resident memory of a new interpreter that runs the code. Linux only."""
    report = "\nprint(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    output = subprocess.check_output([sys.executable, "-c", code + report], cwd=Path(__file__).parent)
    return int(output) * 1024 / 1e6


class _SegmentPen(BasePen):
    def __init__(self, glyphs):
        super().__init__(glyphs)
        self.segments = []

    def _add(self, *points):
        self.segments.append([self._getCurrentPoint(), *points])

    def _moveTo(self, point):
        self.start = point

    def _closePath(self):
        if self._getCurrentPoint() != self.start:
            self._add(self.start)

    _lineTo = _curveToOne = _qCurveToOne = _add


def glyph_outlines(path):
    """For each glyph, its segments as float arrays."""
    glyphs = TTFont(path).getGlyphSet()
    outlines = []
    for name in glyphs:
        pen = _SegmentPen(glyphs)
        glyphs[name].draw(pen)
        outlines.append([np.array(segment, dtype=float) for segment in pen.segments])
    return outlines


def font_segments(path, degree):
    return np.array([segment for outline in glyph_outlines(path) for segment in outline if len(segment) == degree + 1])
