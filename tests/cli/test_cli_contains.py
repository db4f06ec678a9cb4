import json
import pathlib

import pytest

pytest.importorskip("cssselect2")
RING = "M0 0 H4 V4 H0 Z M1 1 H3 V3 H1 Z"


def answers(result):
    return [line.split()[0] == "inside" for line in result.out.splitlines()]


def test_points_as_arguments(cli):
    assert cli("contains", RING, "2,2", "-1,1/3") == ("inside x=2 y=2 paths=0\noutside x=-1 y=1/3\n", "")
    assert answers(cli("contains", RING, "2,2", "--fill-rule", "evenodd", "0,1 .5,.5")) == [False, True, True]
    assert answers(cli("contains", "--no-boundary", RING, "0,1")) == [False]
    assert answers(cli("contains", "-", "2,2", stdin=RING)) == [True]


def test_points_from_a_file_or_standard_input(cli):
    text = "X,Y\n# a note\n2, 2\n\n5;5\n1/2\t1\n"
    pathlib.Path("points.csv").write_text(text)
    assert answers(cli("contains", RING, "--points", "points.csv")) == [True, False, True]
    assert answers(cli("contains", RING, stdin=text)) == [True, False, True]
    assert answers(cli("contains", RING, "9,9", "--points", "-", stdin="2 2")) == [False, True]
    assert cli("contains", RING, stdin="").out == ""


def test_points_are_read_as_the_path_was(cli):
    for outline in ("M0.1 0 H1 V1 H0.1 Z", "0.1,0 2,1 0.1,2"):
        assert answers(cli("contains", outline, "0.1,0.5")) == [True]
        assert answers(cli("contains", outline, "0.1,0.5", "--no-boundary")) == [False]


def test_each_path_has_its_own_rule(cli):
    pathlib.Path("a.svg").write_text(f'<svg><path d="{RING}" fill-rule="evenodd"/><path d="{RING}"/></svg>')
    assert json.loads(cli("contains", "a.svg", "2,2", ".5,2", "9,9", "-f", "json").out)["points"] == [
        {"x": 2, "y": 2, "inside": True, "paths": [1]},
        {"x": 0.5, "y": 2, "inside": True, "paths": [0, 1]},
        {"x": 9, "y": 9, "inside": False, "paths": []},
    ]


def test_join(cli):
    pathlib.Path("a.svg").write_text('<svg><path d="M0 0 H4"/><path d="M4 0 V4"/><path d="M4 4 L0 0"/></svg>')
    assert [answers(cli("contains", "a.svg", "3,1", *flag)) for flag in ([], ["--join"])] == [[False], [True]]


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        ([], RING, "give an input and then points"),
        (["-", "--points", "-"], RING, "both"),
        ([RING, "1"], "", "write a point as x,y"),
        ([RING, "1,nan"], "", "finite"),
        ([RING], "1,1\n1,5;2,5\n", "standard input: line 2"),
        ([RING], "1,1,\n,\n#DIV/0!,2\n", "standard input: line 3"),
        ([RING, "--points", "missing.csv"], "", "missing.csv"),
        (["0,0", "1,2", "2,0", "1,1"], "", "quote"),
        (["0,0,1 1,1,-2 2,0,1", "1,1"], "", "pole"),
    ],
)
def test_errors(cli, arguments, stdin, message):
    result = cli("contains", *arguments, stdin=stdin, status=1)
    assert message in result.err and not result.out


def test_labels_leave_out_the_keys_for_grouping(cli):
    assert "contour" not in cli("implicitize", "M0 0 L1 0 M1 0 L1 1", "--format", "latex").out


@pytest.mark.parametrize(
    "text",
    [
        "y,x\n1,2.5\n3,1200.5",
        "id,x,y,note\n1,2.5,1,near\n2,1200.5,3,far",
        "x,y,z,depth\n2.5,1,0,7\n1200.5,3,9,7",
        "Survey of 2024\n\nX (mm)\tY (mm)\n2.5\t1\n1200.5\t3",
        "2,5;1\n1200,5;3",
        "x;y\n2,5;1\n1.200,5;3",
        'x,y\n2.5,1\n"1,200.5",3',
        "2.5|1\n1200.5|3",
        "2.5 1 1\n1200.5 3 2",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_points_in_every_form_of_table(cli, text, encoding):
    pathlib.Path("points.csv").write_text(text, encoding=encoding)
    result = cli("contains", "M0 0 H4 V4 Z", "--points", "points.csv")
    assert result.out == "inside x=2.5 y=1 paths=0\noutside x=1200.5 y=3\n"


def test_points_that_can_be_read_in_two_ways(cli):
    assert "ambiguous" in cli("contains", RING, stdin="1,250;2", status=1).err
    assert cli("contains", RING, "--decimal", ",", stdin="1,250;2").out == "inside x=1.250 y=2 paths=0\n"
    assert cli("contains", RING, "--decimal", ",", stdin="1.250;2").out == "outside x=1250 y=2\n"
    assert cli("contains", RING, "--decimal", ".", stdin="1,250;2").out == "outside x=1250 y=2\n"
    assert "or a row number, x and y" in cli("contains", RING, stdin="1,2,2\n2,9,9", status=1).err
