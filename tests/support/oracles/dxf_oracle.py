"""Random nested DXF drawings, and two independent accounts of them: matrix products, and ezdxf's drawing add-on."""

import cmath
import io
import math
from itertools import pairwise, product

import ezdxf
import numpy as np
from ezdxf.addons.drawing import Frontend, RenderContext, config, recorder
from scipy.interpolate import BSpline, CubicSpline
from scipy.spatial import KDTree

import bezimp

STEPS = np.linspace(0, 1, 5)
LAYERS = ["0"] * 4 + ["On"] * 4 + ["OFF", "frozen"]
MATRIX_TOLERANCE = 1e-11
ADD_ON_TOLERANCE = 2e-3  # It draws arcs and splines as approximating cubics.


def to_bytes(document):
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def new_document():
    document = ezdxf.new()
    document.layers.add("on")
    document.layers.add("Off").off()
    document.layers.add("Frozen").freeze()
    return document


def xy(points):
    return np.column_stack([np.real(points), np.imag(points)])


def arbitrary_axes(normal):
    z = np.array(normal) / np.linalg.norm(normal)
    x = np.cross([0, 1, 0] if max(abs(z[:2])) < 1 / 64 else [0, 0, 1], z)
    matrix = np.eye(4)
    matrix[:3, :3] = np.transpose([x / np.linalg.norm(x), np.cross(z, x) / np.linalg.norm(x), z])
    return matrix


def shift(vector):
    matrix = np.eye(4)
    matrix[:3, 3] = vector
    return matrix


def corners(rng, count):
    return (rng.uniform(2, 4, count) * np.exp(1j * math.tau * np.arange(count) / count)) + complex(*rng.normal(size=2))


def circle_through(start, end, sweep):
    centre = (start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2)
    return centre, centre + (start - centre) * np.exp(1j * sweep * STEPS)


# Each shape adds an entity at a height, and returns it with points along it, in its own coordinate system.


def line(rng, layout, height, tame):
    ends = xy(corners(rng, 2))
    return layout.add_line((*ends[0], height), (*ends[1], height)), ends


def circular_arc(rng, layout, height, tame):
    centre, start, sweep = complex(*rng.normal(size=2)), rng.uniform(-360, 360), rng.uniform(10, 350)
    entity = layout.add_arc((centre.real, centre.imag, height), 2, start, start + sweep)
    return entity, xy(centre + 2 * np.exp(1j * np.radians(start + sweep * STEPS)))


def ellipse(rng, layout, height, tame):
    major, ratio, start, sweep = corners(rng, 1)[0], rng.uniform(0.2, 1), rng.uniform(0, 6), rng.uniform(0.3, 6)
    entity = layout.add_ellipse((1, 2, height), (major.real, major.imag), ratio, start, (start + sweep) % math.tau)
    angles = start + sweep * STEPS
    return entity, xy(1 + 2j + major * (np.cos(angles) + 1j * ratio * np.sin(angles)))


def polyline(rng, layout, height, tame):
    points, sweeps = corners(rng, 4), rng.uniform(0.2, 4, 4) * rng.choice([-1, 1], 4)
    vertices = np.column_stack([xy(points), np.tan(sweeps / 4)]).tolist()
    if rng.random() < 0.5:
        entity = layout.add_lwpolyline(vertices, format="xyb", close=True, dxfattribs={"elevation": height})
    else:
        entity = layout.add_hatch(dxfattribs={"elevation": (0, 0, height)})
        entity.paths.add_polyline_path(vertices)
    return entity, xy(np.concatenate([circle_through(*arc)[1] for arc in zip(points, np.roll(points, -1), sweeps)]))


def fit_spline(rng, layout, height, tame):
    points = xy(corners(rng, rng.integers(3, 7)))
    entity, ends = layout.add_spline([(*point, height) for point in points]), ["natural", "natural"]
    kind = rng.integers(2 if tame else 4)
    for k, name in enumerate(["start_tangent", "end_tangent"][: [0, 2, 1, 0][kind]]):
        tangent = rng.normal(size=2)
        entity.dxf.set(name, tuple(tangent))
        ends[k] = (1, tangent / np.linalg.norm(tangent))
    if kind == 3:
        entity.closed, ends, points = True, "periodic", np.concatenate([points, points[:1]])
    chords = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return entity, CubicSpline(chords, points, bc_type=ends)(np.linspace(0, chords[-1], 11))


def periodic_spline(rng, layout, height, tame):
    points, entity = xy(corners(rng, 5)), layout.add_spline()
    entity.set_closed([(*point, height) for point in points])
    return entity, BSpline(np.arange(12), np.concatenate([points, points[:3]]), 3)(np.linspace(3, 8, 12))


def add_edge(rng, path, start, end):
    kind, sweep = rng.integers(4), rng.uniform(0.3, 4) * rng.choice([-1, 1])
    if kind == 0:
        path.add_line(*xy([start, end]))
        return [start, end]
    if kind == 1:
        control, knots = np.array([start, *corners(rng, 3), end]), [0, 0, 0, 0, 0.4, 1, 1, 1, 1]
        path.add_spline(control_points=xy(control), knot_values=knots)
        return BSpline(knots, control, 3)(STEPS)
    ratio, turn = (1, 1) if kind == 2 else (rng.uniform(0.3, 1), cmath.exp(1j * rng.uniform(0, math.tau)))

    def stretched(point, factor):
        return turn * (np.real(point / turn) + 1j * factor * np.imag(point / turn))

    centre, points = circle_through(stretched(start, 1 / ratio), stretched(end, 1 / ratio), sweep)
    major, centre, points = turn * abs(points[0] - centre), stretched(centre, ratio), stretched(points, ratio)
    angles = (np.angle((np.array([start, end]) - centre) / turn, deg=True) % 360)[:: 1 if sweep > 0 else -1]
    if kind == 2:
        path.add_arc(xy([centre])[0], abs(major), *angles, ccw=bool(sweep > 0))
    else:
        path.add_ellipse(*xy([centre, major]), ratio, *angles, ccw=bool(sweep > 0))
    return points


def edge_hatch(rng, layout, height, tame):
    entity, points = layout.add_hatch(dxfattribs={"elevation": (0, 0, height)}), corners(rng, 4)
    path = entity.paths.add_edge_path()
    return entity, xy(np.concatenate([add_edge(rng, path, *ends) for ends in pairwise([*points, points[0]])]))


SHAPES = [line, circular_arc, ellipse, polyline, fit_spline, edge_hatch, periodic_spline]


def add_shape(rng, layout, tame):
    height = rng.normal()
    entity, points = rng.choice(SHAPES[:-1] if tame else SHAPES)(rng, layout, height, tame)
    points = np.column_stack([points, np.full(len(points), height), np.ones(len(points))])
    if entity.dxftype() in ("ARC", "LWPOLYLINE", "HATCH") and rng.random() < 0.3:
        entity.dxf.extrusion = (0, 0, -1)
        points = points @ arbitrary_axes((0, 0, -1)).T
    return entity, points


def add_insert(rng, layout, block, tame):
    scales = rng.uniform(0.5, 2, 1 if tame else 3) * rng.choice([1, 1, -1], 3)
    place, degrees = rng.uniform(-5, 5, 3), rng.choice([0, 90, rng.uniform(-360, 360), rng.uniform(-360, 360)])
    normal = (0, 0, rng.choice([1, 1, -1])) if tame or rng.random() < 0.95 else tuple(rng.normal(size=3))
    attributes = dict(zip(["xscale", "yscale", "zscale"], scales), rotation=degrees, extrusion=normal)
    entity, offsets = layout.add_blockref(block.name, tuple(place), attributes), [(0, 0, 0)]
    if rng.random() < 0.3 and (layout.name == "Model" or not tame):
        (rows, columns), (down, across) = rng.integers(1, 3, 2), rng.uniform(-9, 9, 2)
        entity.grid((int(rows), int(columns)), (down, across))
        offsets = [(column * across, row * down, 0) for row, column in product(range(rows), range(columns))]
    turn, cos, sin = np.eye(4), math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn[:2, :2] = [[cos, -sin], [sin, cos]]
    frame, local = arbitrary_axes(normal) @ shift(place) @ turn, np.diag([*scales, 1]) @ shift(-block.base_point)
    return entity, [frame @ shift(offset) @ local for offset in offsets]


def random_drawing(seed, tame):
    """A document, and each entity's points or matrices. A tame one avoids what the add-on is known to draw wrongly:
    unequal scales, nested MINSERTs, frozen INSERTs, closed splines and single tangents."""
    rng, document, facts = np.random.default_rng(seed), new_document(), {}
    blocks = [document.blocks.new(f"b{k}", tuple(rng.normal(size=3))) for k in range(rng.integers(1, 5))]
    for level, layout in enumerate([*blocks, document.modelspace()]):
        added = [add_shape(rng, layout, tame) for _ in range(rng.integers(1, 3))]
        added += [add_insert(rng, layout, blocks[k], tame) for k in {level - 1, rng.integers(level + 1) - 1} - {-1}]
        for entity, fact in added:
            entity.dxf.layer = str(rng.choice(LAYERS[:-1] if tame and entity.dxftype() == "INSERT" else LAYERS))
            entity.dxf.invisible = int(rng.random() < 0.05)
            facts[entity] = fact
    return document, facts


def points_by_matrices(layout, facts, hidden, matrix, insert_layer="0"):
    for entity in layout:
        layer = insert_layer if entity.dxf.layer == "0" else entity.dxf.layer
        if not hidden and (entity.dxf.invisible or layer == "frozen"):
            continue
        if entity.dxftype() == "INSERT":
            for copy in facts[entity]:
                yield from points_by_matrices(entity.block(), facts, hidden, matrix @ copy, layer)
        elif hidden or layer != "OFF":
            yield (facts[entity] @ matrix.T)[:, :3]


def by_entity(curves):
    starts = [k for k, curve in enumerate(curves) if curve.source["segment"] == 0]
    return [curves[start:end] for start, end in pairwise([*starts, len(curves)])]


def check_against_matrices(curves, document, facts, hidden):
    """Returns the largest error, relative to the size of the coordinates."""
    everything = list(points_by_matrices(document.modelspace(), facts, hidden, np.eye(4)))
    flat, worst = [points[:, :2] for points in everything if np.ptp(points[:, 2]) < 1e-9], 0.0
    assert curves.skipped.total() == len(everything) - len(flat), curves.skipped
    for ours, points in zip(by_entity(curves), flat, strict=True):
        assert all((first.points[-1] == second.points[0]).all() for first, second in pairwise(ours))
        distances = np.min([bezimp.nearest(curve, points).distance for curve in ours], axis=0)
        errors = [distances.max(), math.dist(ours[0](0.0), points[0]), math.dist(ours[-1](1.0), points[-1])]
        worst = max(worst, max(errors) / abs(points).max())
    assert worst < MATRIX_TOLERANCE, worst
    return worst


def distance_to_polyline(points, vertices):
    """Measured to the sides at the few nearest vertices."""
    nearest = KDTree(vertices[:-1]).query(points, min(16, len(vertices) - 1))[1].reshape(len(points), -1)
    sides, offsets = np.diff(vertices, axis=0)[nearest], points[:, None] - vertices[nearest]
    along = np.clip((sides * offsets).sum(-1) / np.maximum((sides**2).sum(-1), 1e-300), 0, 1)
    return np.linalg.norm(offsets - along[..., None] * sides, axis=-1).min(axis=1).max()


def subdivided(vertices, step):
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(vertices, axis=0), axis=1)))
    places = np.union1d(lengths, np.arange(0, lengths[-1], step))
    return np.column_stack([np.interp(places, lengths, coordinates) for coordinates in vertices.T])


def check_against_add_on(curves, document):
    """Returns the largest distance between the outlines, either way, relative to an entity's size."""
    backend, worst = recorder.Recorder(), 0.0
    settings = config.Configuration(hatch_policy=config.HatchPolicy.SHOW_OUTLINE)
    Frontend(RenderContext(document), backend, settings).draw_layout(document.modelspace())
    for ours, record in zip(by_entity(curves), backend.records, strict=True):
        drawn = record.path.flattening(1e-3, 16) if hasattr(record, "path") else record.points.vertices()
        theirs = np.array([tuple(vertex) for vertex in drawn])
        samples = np.concatenate([curve(np.linspace(0, 1, 100)) for curve in ours])
        size = np.ptp(samples, axis=0).max()
        for points, vertices in [(samples, theirs), (theirs, samples)]:
            worst = max(worst, distance_to_polyline(points, subdivided(vertices, size / 1000)) / size)
    assert worst < ADD_ON_TOLERANCE, worst
    return worst
