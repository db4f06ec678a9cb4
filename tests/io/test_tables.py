import pytest

from bezimp import Curve, read

ARC = Curve([("0.1", 0), ("1/3", "-2.5"), (1200, "1e-3")], [1, "0.5", 2])
CLEAN = "x,y,weight\n0.1,0,1\n1/3,-2.5,0.5\n1200,1e-3,2\n"
BODY = CLEAN.partition("\n")[2]


@pytest.fixture
def table(tmp_path):
    def load(content, **options):
        (tmp_path / "points.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(tmp_path / "points.csv", **options)

    return load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"])
def test_encodings(table, encoding):
    assert table(f"Bézier für Maße\n{CLEAN}".encode(encoding)) == [ARC]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        BODY,
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n,,,,\r\n"),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " ", "   ", ", ", " ; ")),
        *(text.replace(",", separator).replace(".", ",") for separator in ";\t " for text in (CLEAN, BODY)),
        'X,Y,W\n"0,1",0,1\n1/3,"-2,5","0,5"\n1200,"0,001",2',
        "Weight,Y (mm),X (mm)\n1,0,0.1\n0.5,−2.5,1/3\n2,1E-03,1200",
        f"Curve 12\nExported,2024\n\n{CLEAN}# the end",
        f"Table of x and y for part 7\n{BODY.replace(',', ' ')}",
        f"sep=;\n{CLEAN.replace(',', ';')}",
        f"# x y w\n{BODY.replace(',', ' ')}",
        f"x,y,w\nmm,mm,\n{BODY}",
        ",x,y,z,w,note\n0,0.1,0,7,1,start\n1,1/3,-2.5,7,0.5,\n2,1200,1e-3,7,2,end",
        "x;y;w\n0,1;0;1\n1/3;-2,5;0,5\n1.200,00;0,001;2",
        'x,y,w\n0.1,0,1\n1/3,-2.5,0.5\n"1,200.0",0.001,2',
    ],
)
def test_tables_as_people_save_them(table, text):
    (curve,) = table(text)
    assert curve == ARC


def test_an_empty_weight_column_and_a_point_commented_out(table):
    assert table("x,y,weight\n0,0,\n#5,5,\n1,2,") == [Curve([(0, 0), (1, 2)])]


def test_several_curves(table):
    curves = table("curve,x,y\na,0,0\na,1,1\nb,1,1\nb,2,0\nb,3,3")
    assert curves == [Curve([(0, 0), (1, 1)]), Curve([(1, 1), (2, 0), (3, 3)])]
    assert [(curve.source["curve"], curve.source["line"]) for curve in curves] == [("a", 2), ("b", 4)]


def test_an_ambiguous_mark_takes_an_option(table):
    text = "0;0\n1,250;2"
    with pytest.raises(ValueError, match="line 2, x: '1,250' is ambiguous"):
        table(text)
    assert table(text, decimal=",") == [Curve([(0, 0), ("5/4", 2)])]
    assert table(text, decimal=".") == [Curve([(0, 0), (1250, 2)])]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,0\n1,two\n2,0", "line 2, y: 'two' is not a number"),
        ("0,O\n1,1\n2,0", "line 1, y"),
        ("O,0\n1,1\n2,0", "line 1, x"),
        ("nan,nan\n1,1\n2,0", "line 1, x: .*NaN"),
        ("x,y\nn/a,3\n1,1\n2,0", "line 2, x"),
        ("x,y\n0,0\n1,\n2,0", "line 3, y: the cell is empty"),
        ("0,0\n1,1,2\n2,0", "line 2: there are 3 cells"),
        ("x,y\n0,0\n1,5,2\n2,0", "line 3: there are 3 cells"),
        ("0,5,1,5\n2,5,0,5", "line 1: there are 4 cells"),
        ("0,5;0\n1.5;1", "line 2: .* another decimal mark"),
        ("0,5;0\n1.500;1", "line 2, x: .* ambiguous"),
        ("x,y,mass\n0,0,1\n1,1,2", "line 1: the column 'mass'"),
        ("x,y,x\n0,0,1\n1,1,2", "line 1: two columns"),
        ("y,east\n0,0\n1,2", "line 1: the header names 'y'"),
        ("x,y,z\n0,0,1\n1,1,2", "z varies"),
        ("id,x,y\n1,0,0\n1,1,1\n2,0,0\n2,3,1", "the column 'id'"),
        ("curve,x,y\na,0,0\na,1,1\nb,0,0\nb,1,0\na,2,2", "line 6: the rows of a curve"),
        ("x,y\n0,0\n1,1\nTotal,1", "line 4, x"),
        ("x,y\n0,0\n#DIV/0!,1\n2,0", "line 3, x"),
        ("x,y\n#N/A,#N/A\n0,0\n2,0", "line 2, x"),
        ("#VALUE! 1\n0 0\n2 0", "line 1, x"),
        ("about 1,1\n0,0\n2,0", "line 1, x"),
        ("x,y\nunknown,1\n0,0\n2,0", "line 2, x"),
        ("x,y\n", "no row"),
        ("0,0\n1,1e999999999", "line 2, y: .* too large"),
    ],
)
def test_what_is_unclear_names_the_line(table, text, message):
    with pytest.raises(ValueError, match=message):
        table(text)
