import shutil

import numpy as np
import pytest

from bezimp import Curve, implicitize
from support.processes import run

CUBIC = np.array([(0, 0), (6, 9), (13, -6), (20, 2)]) + 5 * 10**6


def test_text_and_latex():
    F = implicitize([(0, 0), (1, 2), (2, 0)])
    assert (str(F), repr(F)) == ("x**2 - 2*x + y = 0", "<Implicit x**2 - 2*x + y = 0, exact>")
    assert F._repr_latex_() == "$x^{2} - 2 x + y = 0$"
    assert str(implicitize([(0.0, 0), (1, 2), (2, 0)])) == "0.5*x**2 - x + 0.5*y = 0"
    assert implicitize(Curve([(0, 0), ("1/2", 1)]), normalize=False).to_latex() == r"x - \frac{1}{2} y = 0"
    assert r"\cdot 10^{-" in implicitize(CUBIC * 1e120).to_latex()
    assert len(repr(implicitize(np.random.default_rng(0).integers(0, 99, (12, 2))))) < 80


@pytest.mark.parametrize("offset", [0, -5 * 10**6, -(10**7)])
def test_printed_floats_keep_their_accuracy(offset):
    F, (x, y) = implicitize(CUBIC + offset + 0.1), (CUBIC + offset + 0.5).T
    assert eval(str(F).removesuffix(" = 0"), {"x": x, "y": y}) == pytest.approx(F(x, y), abs=1e-12)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_functions_compute_f(tmp_path):
    equations = [
        implicitize(CUBIC),
        implicitize(CUBIC * 1.0),
        implicitize([(-1, 0), (-1, 5)]),
        implicitize(-1.0 * CUBIC),
    ]
    places = [(5000007.5, 5000001.25), (5000007.5, 5000001.25), (2.0, 1.0), (-5000007.5, -5000001.25)]
    calls = "".join(f'printf("%.17g ", f{k}({x}, {y}));' for k, (x, y) in enumerate(places))
    code = "".join(F.to_c(f"f{k}") for k, F in enumerate(equations))
    (tmp_path / "main.c").write_text(f"#include <stdio.h>\n{code}int main(void) {{ {calls} return 0; }}\n")
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", tmp_path / "main.c", "-o", tmp_path / "main")
    values = list(map(float, run(tmp_path / "main").split()))
    assert values == pytest.approx([F(*place) for F, place in zip(equations, places)], rel=1e-12)


@pytest.mark.skipif(not shutil.which("glslangValidator"), reason="needs Debian's glslang-tools")
def test_glsl_compiles(tmp_path):
    code = implicitize(CUBIC - 5 * 10**6).to_glsl("f") + implicitize([(1e-9, 0), (1e-9, 5e-9)]).to_glsl("g")
    main = "out vec4 color;\nvoid main() { color = vec4(f(gl_FragCoord.xy) + g(gl_FragCoord.xy)); }\n"
    (tmp_path / "shader.frag").write_text(f"#version 300 es\nprecision highp float;\n{code}{main}")
    assert "ERROR" not in run("glslangValidator", tmp_path / "shader.frag")


def test_code_that_would_be_wrong_is_refused():
    with pytest.raises(ValueError, match="identifier"):
        implicitize(CUBIC).to_c("f(); g")
    with pytest.raises(ValueError, match="range of a float"):
        implicitize(CUBIC * 1e120).to_glsl()
