"""Seeded random SVG documents that mix the features which readers get wrong."""

ARGUMENTS = {"L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "M": 2, "Z": 0}
ALIGNMENTS = ["none", "xMinYMax", "xMidYMid slice", "xMaxYMin meet", "xMaxYMid slice", "bad"]
HIDING = [
    ("display", ["none", "inline", "inherit", "block", "bad"]),
    ("visibility", ["hidden", "visible", "collapse", "inherit"]),
    ("opacity", ["0", "1", "0.5"]),
    ("fill", ["none", "rgb(12.5,10,3)"]),
    ("font-size", ["20px", "150%", "0.8em", "large", "9pt"]),
]
SELECTORS = [".a", ".b", "g path", "g > .a", "#e2", "rect, circle", "g .b", ".a + *", "svg svg *", "g :first-child"]


def number(rng, low=0, high=100):
    return f"{rng.uniform(low, high):.{rng.choice([0, 1, 3])}f}"


def length(rng, low=0, high=100, units=("", "", "px", "%", "em", "mm", "cm", "pt", "in")):
    unit = rng.choice(units)
    pixels = {"%": 2, "em": 16, "mm": 3.8, "cm": 38, "in": 96}.get(unit, 1)
    return f"{rng.uniform(low, high) / pixels:.3f}{unit}"


def css_length(rng, low=0, high=100):
    return length(rng, low, high, ("px", "%", "em", "mm"))


def path_data(rng):
    parts = [f"M{number(rng)} {number(rng)}"]
    for _ in range(rng.randint(1, 6)):
        letter = rng.choice([*ARGUMENTS, "A", "A"])
        relative = rng.random() < 0.5
        values = [number(rng, *((-30, 30) if relative else (0, 100))) for _ in range(ARGUMENTS.get(letter, 2))]
        if letter == "A":
            flags = rng.choice(["0 0 ", "01", "1,0,", "11"])
            values = [number(rng, -5, 50), number(rng, 5, 50), number(rng, -400, 400), flags + values[0], values[1]]
        parts.append((letter.lower() if relative else letter) + rng.choice([" ", ",", " , "]).join(values))
    return rng.choice(["", " "]).join(parts) + rng.choice([""] * 9 + ["L5 x L7 7"])


def attribute_transform(rng):
    choices = [
        f"translate({number(rng, -20, 40)} {number(rng, -20, 40)})",
        f"rotate({number(rng, -40, 40)})",
        f"rotate({number(rng, 0, 360)},{number(rng)},{number(rng)})",
        f"scale({rng.uniform(0.5, 1.5):.2f} {rng.uniform(0.5, 1.5):.2f})",
        f"skew{rng.choice('XY')}({number(rng, -30, 30)})",
        f"matrix(.9 .2 -.3 1.1 {number(rng, 0, 30)} {number(rng, 0, 30)})",
    ]
    return " ".join(rng.sample(choices, rng.randint(1, 2))) + rng.choice([""] * 9 + [" matrix(1 0 0 1)"])


def css_declaration(rng):
    choices = [
        f"transform:rotate({number(rng, -40, 40)}deg) translate({css_length(rng, 0, 30)},{css_length(rng, 0, 30)})",
        f"transform:scaleX(1.2) skewY(0.2rad) translateY({css_length(rng, 0, 30)})",
        f"transform:{rng.choice(['none', 'rotate(30)', 'translate(10,10)', 'rotate(.05turn)'])}",
        f"transform-origin:{rng.choice(['center', 'top right', f'{css_length(rng)} {css_length(rng)}'])}",
        "transform-box:fill-box;transform-origin:center;rotate:20deg",
        f"translate:{css_length(rng, 0, 30)};scale:1.1 0.8",
        f"{rng.choice(['r', 'cx', 'y', 'rx', 'width'])}:{css_length(rng, 5, 60)}",
        *(f"{name}:{rng.choice(values)}" for name, values in HIDING),
    ]
    return rng.choice(choices) + rng.choice([""] * 5 + [" !important"])


def shared_attributes(rng):
    name, values = rng.choice(HIDING)
    options = [
        (0.35, "transform", attribute_transform(rng)),
        (0.1, "transform-origin", f"{length(rng)} {length(rng)}"),
        (0.3, "style", ";".join(css_declaration(rng) for _ in range(rng.randint(1, 2)))),
        (0.3, "class", rng.choice(["a", "b", "a b"])),
        (0.2, "id", f"e{rng.randint(0, 3)}"),
        (0.2, name, rng.choice(values)),
        (0.05, "systemLanguage", rng.choice(["fr", "de, en"])),
    ]
    return "".join(f' {key}="{value}"' for chance, key, value in options if rng.random() < chance)


def lengths(rng, names, chance=0.85, low=5):
    return "".join(f' {name}="{length(rng, low, 60)}"' for name in names.split() if rng.random() < chance)


def viewport(rng):
    box = f' viewBox="{number(rng, -20, 20)} {number(rng, -20, 20)} {number(rng, 60, 200)} {number(rng, 60, 200)}"'
    ratio = f' preserveAspectRatio="{rng.choice(ALIGNMENTS)}"'
    return rng.choice(["", box, box, box + ratio])


def shape(rng):
    points = " ".join(number(rng) for _ in range(rng.choice([6, 8, 8])))
    return rng.choice(
        [
            f'path d="{path_data(rng)}"',
            f'path d="{path_data(rng)}"',
            f"rect{lengths(rng, 'x y width height', low=-3)}{lengths(rng, 'rx ry', 0.3, low=-3)}",
            f"circle{lengths(rng, 'cx cy r', low=-3)}",
            f"ellipse{lengths(rng, 'cx cy rx ry')}",
            f"line{lengths(rng, 'x1 y1 x2 y2')}",
            f'{rng.choice(["polygon", "polyline"])} points="{points}"',
        ]
    )


def elements(rng, depth, targets, parent=""):
    parts = []
    for _ in range(rng.randint(1, 3)):
        kind = rng.choice(
            ["shape"] * 6 + ["use"] * 3 * bool(targets) + ["g", "g", "svg", "switch", "other"] * bool(depth)
        )
        if kind == "shape":
            parts.append(f"<{shape(rng)}{shared_attributes(rng)}/>")
        elif kind == "use":
            link = f'{rng.choice(["href", "xlink:href"])}="#{rng.choice(targets)}"'
            parts.append(f"<use {link}{lengths(rng, 'x y width height', 0.5)}{shared_attributes(rng)}/>")
        else:
            name = rng.choice(["a", "defs", "marker", "mask", "metadata", "symbol", "x:g"]) if kind == "other" else kind
            if (parent, name) == ("switch", "a"):  # Against the standard, Chromium draws only that link's first child.
                name = "g"
            own = lengths(rng, "x y width height", 0.6) + viewport(rng) if name == "svg" else ""
            parts.append(f"<{name}{own}{shared_attributes(rng)}>{elements(rng, depth - 1, targets, name)}</{name}>")
    return "".join(parts)


def random_document(rng):
    definitions, targets = "", []
    for k in range(rng.choice([0, 0, 1, 2])):
        name = rng.choice(["symbol", "symbol", "g", "svg"])
        own = "" if name == "g" else lengths(rng, "x y width height", 0.3) + viewport(rng)
        definitions += f'<{name} id="t{k}"{own}>{elements(rng, 1, targets)}</{name}>'
        targets.append(f"t{k}")
    rules = "".join(f"{rng.choice(SELECTORS)}{{{css_declaration(rng)}}}" for _ in range(rng.randint(0, 3)))
    size = rng.choice(['width="200" height="160"', 'width="50.8mm" height="120pt"', 'width="12em" height="10em"'])
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:x="urn:other"'
    body = f"<style>{rules}</style><defs>{definitions}</defs>{elements(rng, 3, targets)}{elements(rng, 2, targets)}"
    return f"<svg {spaces} {size}{viewport(rng)}>{body}</svg>"
