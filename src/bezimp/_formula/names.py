"""The names that a typed formula may use."""

import unicodedata

VARIABLE_NAMES = ("t", "theta")
VARIABLE_PAIRS = (("u", "v"), ("s", "t"), ("theta", "phi"))
SURFACE_VARIABLES = tuple(name for pair in VARIABLE_PAIRS for name in pair)

CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
HYPERBOLIC = tuple(f"{name}h" for name in CIRCULAR)
ROOTS = ("sqrt", "cbrt")
# Each spelling, and SymPy's name for it.
FUNCTIONS = {
    **{name: name for name in (*CIRCULAR, *HYPERBOLIC, *ROOTS, "exp", "log")},
    **{f"arc{name}": f"a{name}" for name in (*CIRCULAR, *HYPERBOLIC)},
    **{f"ar{name}": f"a{name}" for name in HYPERBOLIC},
    **{"cosec": "csc", "ln": "log", "abs": "Abs"},
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", f"{_GREEK_NAMES} phi chi psi omega".split()))
GREEK |= {letter.upper(): name.title() for letter, name in GREEK.items() if letter in "γδθλξσφψω"}


def spelled_out(name: str) -> str:
    """The name of a Greek letter, and any other name as it is."""
    return GREEK.get(unicodedata.normalize("NFKC", name), name)
