import json
import os
import subprocess
import sys

import pytest

import bezimp
from bezimp.cli import _terminal
from support.processes import python

pytest.importorskip("cssselect2")
ARCH = "x**2 - 2*x + y = 0\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["0,0 1,2 2,0"],
        ["0,0", "1,2", "2,0"],
        ["0 0; 1 2; 2 0"],
        ["[(0, 0), (1, 2), (2, 0)]"],
        ["0, 0 1, 2 2, 0"],
        ["-1,-3", "1,5", "--method", "bezout", "3,-3"],
        ["0,0,1 1,2,2 2,0,4"],
        ["M0 0 Q1 2 2 0", "--exact"],
    ],
)
def test_ways_to_give_a_curve(cli, arguments):
    assert cli("implicitize", *arguments) == (ARCH, "")


@pytest.mark.parametrize(
    "text", ["x,y\n0,0\n1,2\n2,0\n", "0,0 1,2 2,0\n", "M0 0 Q1 2 2 0", '<svg><path d="M0 0 Q1 2 2 0"/></svg>']
)
def test_standard_input(cli, text):
    assert cli("implicitize", "--exact", stdin=text).out == cli("implicitize", "-", "--exact", stdin=text).out == ARCH


def test_formats(cli):
    arc = ["implicitize", "1,0 1,1 0,1", "--weights", "1,1,2", "--format"]
    assert cli(*arc, "latex").out == "x^{2} + y^{2} - 1 = 0\n"
    assert str(bezimp.loads(cli(*arc, "json").out)[0]) == "x**2 + y**2 - 1 = 0"
    assert cli(*arc, "c").out.startswith("double implicit(double x, double y)")
    assert cli(*arc, "glsl").out.startswith("float implicit(vec2 p)")


def test_only_equations_go_to_standard_output(cli, tmp_path):
    (tmp_path / "a.svg").write_text('<svg><text/><path d="M0 0 Q1 2 2 0"/></svg>')
    out, err = cli("implicitize", "a.svg", "--exact")
    assert (out, err) == (ARCH, "bezimp: warning: a.svg: left out unsupported text (1)\n")


@pytest.mark.parametrize("format", ["c", "glsl", "latex"])
def test_names_stay_plain_text(cli, tmp_path, format):
    (tmp_path / "a.svg").write_text(r'<svg><line id="*/ evil(); /*&#10;\input{x} ??/ ^^M" x2="1"/></svg>')
    (line,) = [line for line in cli("implicitize", "a.svg", "-f", format).out.splitlines() if "evil" in line]
    comment = line.partition(" % ")[2] if format == "latex" else line.removeprefix("/* ").removesuffix(" */")
    assert "input" in comment
    assert not set(comment) & set("*/\\{}?^$")


def test_intersect(cli):
    assert cli("intersect", "0,0 1,2 2,0", "0,1 4,1").out == "hit i=0 j=0 s=0.5 t=0.25 x=1.0 y=1.0 multiplicity=2\n"
    assert cli("intersect", "0,0 2,0", "3,0 1,0").out == "overlap i=0 j=0 s0=0.5 s1=1.0 t0=1.0 t1=0.5\n"
    assert cli("intersect", "0,0 1,1 0,1 1,0").out == "cusp i=0 s=0.5\n"
    assert cli("intersect", "0,0 1,0", "1.001,0 2,1", "--tol", "0.01").out.startswith("hit i=0 j=0 s=1.0 t=0.0")
    found = json.loads(cli("intersect", "M0 0 L2 2 L2 0 L0 2 Z", "--no-joints", "-f", "json").out)
    assert [(hit["i"], hit["j"], hit["x"]) for hit in found["hits"]] == [(0, 2, 1)]


def test_plot(cli, tmp_path):
    pytest.importorskip("matplotlib")
    cli("plot", "0,0 1,2 2,0", "--box", "-1", "3", "-1", "2", "-o", "arch.png")
    assert (tmp_path / "arch.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["implicitize", "missing.svg"], "missing.svg: No such file"),
        (["implicitize", "1,1 1,1"], "single point"),
        (["implicitize", "0,0 1,x"], "not a number"),
        (["implicitize", "0,0 1"], "as points"),
        (["implicitize", "M0 0 C1 1"], "path data"),
        (["implicitize", "M0 0 L0 0"], "zero-length"),
        (["implicitize", "0,0 1,1e999999999"], "too large"),
        (["implicitize"], "no row"),
        (["implicitize", "0,0 1,1", "-o", "no/such.txt"], "no/such.txt"),
        (["intersect", *["0,0 1,1"] * 3], "one input or two"),
    ],
)
def test_errors(cli, arguments, cause):
    out, err = cli(*arguments, status=1)
    assert not out
    assert err.splitlines()[-1].startswith("bezimp: error: ")
    assert cause in err


def test_a_failure_leaves_the_old_output(cli, tmp_path, monkeypatch):
    cli("implicitize", "0,0 1,2 2,0", "-o", "out.txt")
    cli("implicitize", "0,0 1,1", "1,1 1,1", "-o", "out.txt", status=1)

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    assert "out.txt: No space" in cli("implicitize", "0,0 1,1", "-o", "out.txt", status=1).err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.txt", ARCH)]


def test_progress_shows_on_a_terminal_only(cli, monkeypatch):
    clock = iter(range(10**6))
    monkeypatch.setattr(_terminal, "monotonic", lambda: next(clock))
    assert cli("implicitize", "0,0 1,2 2,0").err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    out, err = cli("implicitize", "0,0 1,2 2,0")
    assert (out, "#] 100%" in err, err.endswith("\r\033[K")) == (ARCH, True, True)


def test_as_a_module():
    assert "examples:" in python("-m", "bezimp", "intersect", "--help")
    assert python("-m", "bezimp", "implicitize", "0,0 1,2 2,0") == ARCH


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [sys.executable, "-m", "bezimp", "implicitize", "0,0 1,1"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
