"""Points against whole paths, beside matplotlib, skia-pathops and Shapely."""

from functools import partial

import matplotlib.path
import numpy as np
import pathops
import shapely

import bezimp
from common import FREE_SERIF, SPEEDUP_HEADER, duration, print_table, race, ratio, seconds, speedup_row

CHORDS = 64
PEN_CALLS = {1: "lineTo", 2: "quadTo", 3: "cubicTo"}


def matplotlib_path(path):
    """matplotlib flattens the curves itself."""
    codes = {1: matplotlib.path.Path.LINETO, 2: matplotlib.path.Path.CURVE3, 3: matplotlib.path.Path.CURVE4}
    rows = []
    for contour in path.contours:
        rows.append((contour[0].points[0], matplotlib.path.Path.MOVETO))
        rows += [(point, codes[curve.degree]) for curve in contour for point in curve.points[1:]]
    return matplotlib.path.Path(np.array([point for point, _ in rows], dtype=float), [code for _, code in rows])


def skia_path(path):
    result = pathops.Path()
    for contour in path.contours:
        result.moveTo(*contour[0].points[0].astype(float))
        for curve in contour:
            getattr(result, PEN_CALLS[curve.degree])(*curve.points[1:].astype(float).ravel())
        result.close()
    return result


def chords(path):
    t = np.linspace(0, 1, CHORDS + 1)
    return shapely.MultiLineString([np.concatenate([curve(t) for curve in contour]) for contour in path.contours])


def scattered(path, count):
    corners = np.concatenate([curve.points.astype(float) for curve in path])
    low, high = corners.min(axis=0), corners.max(axis=0)
    return low + (high - low) * np.random.default_rng(0).uniform(-0.1, 1.1, (count, 2))


def ampersand():
    return bezimp.Path(bezimp.read(FREE_SERIF, glyphs=["ampersand"]))


def outline_points(path):
    return np.concatenate([curve(np.linspace(0, 1, 50)) for curve in path])


def ampersand_rows():
    glyph = ampersand()
    flattened, skia, outline = matplotlib_path(glyph), skia_path(glyph), chords(glyph)
    for title, points in {
        "100,000 random points": scattered(glyph, 100_000),
        "10,000 random points": scattered(glyph, 10_000),
        "100 random points": scattered(glyph, 100),
        "points within rounding of the outline": outline_points(glyph),
    }.items():
        few = points[:2000]
        listed, geometries = list(map(tuple, few.tolist())), shapely.points(few)
        if title.endswith("random points"):
            assert bezimp.contains(glyph, few).tolist() == [skia.contains(point) for point in listed]
        assert np.allclose(abs(bezimp.signed_distance(glyph, few)), shapely.distance(outline, geometries), atol=0.1)
        times = race(
            {
                "contains": lambda points=points: bezimp.contains(glyph, points),
                "matplotlib": lambda points=points: flattened.contains_points(points),
                "skia": lambda listed=listed: [skia.contains(point) for point in listed],
                "distance": lambda points=points: bezimp.signed_distance(glyph, points),
                "Shapely": lambda geometries=geometries: shapely.distance(outline, geometries),
            },
            0.5,
        )
        each = {name: time / len(few if name in ("skia", "Shapely") else points) for name, time in times.items()}
        yield (
            title,
            duration(each["contains"]),
            *(ratio(each[name] / each["contains"]) for name in ("matplotlib", "skia")),
            duration(each["distance"]),
            ratio(each["Shapely"] / each["distance"]),
        )


def integer_rows():
    """Each ratio is the time for integers over that for the same points as floats."""
    glyph = ampersand()
    whole = scattered(glyph, 100_000).astype(np.int64)
    for title, integers, floats in [
        ("100,000, int64", whole, whole.astype(float)),
        ("10,000, int64", whole[:10_000], whole[:10_000].astype(float)),
        ("100,000, int16", whole.astype(np.int16), whole.astype(float)),
        ("100,000, int64 beyond 2**53", whole * 2**52 + 1, whole * 2.0**52),
        ("10,000, a list", whole[:10_000].tolist(), whole[:10_000].astype(float).tolist()),
    ]:
        row = [title]
        for query in (bezimp.contains, bezimp.winding, bezimp.signed_distance, bezimp.nearest):
            times = race({"integers": partial(query, glyph, integers), "floats": partial(query, glyph, floats)}, 0.3)
            row.append(ratio(times["integers"] / times["floats"]))
        yield row


def weight_rows():
    """A cubic with the weights 1, w, w, 1."""
    points = np.random.default_rng(0).uniform(-1, 4, (10_000, 2))
    for weight in (2, 1e3, 1e30, 1e300):
        curve = bezimp.Curve([(0.0, 0), (1, 3), (2, -1), (3, 1)], [1, weight, weight, 1])
        yield (
            f"{weight:g}",
            duration(seconds(partial(bezimp.nearest, curve, points[0]), 0.1)),
            duration(seconds(partial(bezimp.nearest, curve, points), 0.2) / len(points)),
            duration(seconds(partial(bezimp.signed_distance, bezimp.Path([curve]), points), 0.2) / len(points)),
        )


def joined_cubics(points):
    return points[3 * np.arange(len(points) // 3)[:, None] + np.arange(4)]


def coast(count):
    """One closed contour with detail at every scale."""
    rng, k = np.random.default_rng(0), np.arange(1, 3 * count // 2 + 1)
    waves = np.fft.irfft(np.r_[0, np.exp(2j * np.pi * rng.random(len(k))) / k**1.5], 3 * count)
    z = (1 + waves / abs(waves).max() / 2) * np.exp(2j * np.pi * np.arange(3 * count) / (3 * count))
    return joined_cubics(np.c_[z.real, z.imag][np.r_[: 3 * count, 0]])


def page(count):
    """Many small contours."""
    shifts = np.random.default_rng(0).random((count // 10, 1, 1, 2)) * count**0.5
    return (coast(10) + shifts).reshape(-1, 4, 2)


def spiral(count):
    """Every turn's box holds the centre."""
    z = np.linspace(0, 1, 3 * count + 1)
    z = z * np.exp(2j * np.pi * z * count / 20)
    return joined_cubics(np.c_[z.real, z.imag])


def growth_rows():
    for title, shape in {"one rough contour": coast, "many contours": page, "a spiral of 20 a turn": spiral}.items():
        for count in (1000, 10_000, 100_000):
            curves = [bezimp.Curve(points) for points in shape(count)]
            path = bezimp.Path(curves)
            points = scattered(path, 200 if shape is spiral else 10_000)
            packing = seconds(lambda path=path: bezimp.winding(bezimp.Path(path), (0.0, 0.0)), 0.1) / count
            times = [
                seconds(lambda query=query, path=path, points=points: query(path, points), 0.2) / len(points)
                for query in (bezimp.contains, bezimp.nearest)
            ]
            yield title, f"{count:,}", *map(duration, (packing, *times))


def manual():
    glyph = ampersand()
    flattened, outline, many = matplotlib_path(glyph), chords(glyph), scattered(glyph, 100_000)
    yield SPEEDUP_HEADER
    for title, points in (("100,000 random points", many), ("points on the outline", outline_points(glyph))):
        ours, theirs = partial(bezimp.contains, glyph, points), partial(flattened.contains_points, points)
        yield speedup_row(f"`contains`, {title}", ours, "matplotlib", theirs, len(points))
    few = many[:10_000]
    ours, theirs = partial(bezimp.signed_distance, glyph, few), partial(shapely.distance, outline, shapely.points(few))
    assert np.allclose(abs(ours()), theirs(), atol=0.1)
    yield speedup_row("`signed_distance`, 10,000 points", ours, "Shapely", theirs, len(few))
    for query, points in ((bezimp.contains, many), (bezimp.signed_distance, few)):
        whole = points.astype(np.int64)
        ours, theirs = partial(query, glyph, whole), partial(query, glyph, whole.astype(float))
        yield speedup_row(f"`{query.__name__}`, integer points", ours, "itself, on floats", theirs, len(whole))


def main():
    header = ["points", "contains", "against matplotlib", "against skia-pathops", "signed_distance", "against Shapely"]
    print_table("The ampersand", header, ampersand_rows())
    header = ["points", "contains", "winding", "signed_distance", "nearest"]
    print_table("Integer points, in times the cost of floats", header, integer_rows())
    print_table(
        "Extreme weights", ["w", "nearest, one point", "nearest, each of many", "signed_distance"], weight_rows()
    )
    print_table("Large paths", ["path", "segments", "packing a segment", "contains", "nearest"], growth_rows())
