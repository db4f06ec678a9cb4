import struct
import sys

import pytest

from bezimp import read
from support.processes import python

pytest.importorskip("ezdxf")
pytest.importorskip("fontTools")


@pytest.mark.parametrize("suffix", ["svg", "ttf", "dxf", "json", "csv"])
@pytest.mark.parametrize("data", [b"", b"\0\1\0\0\xff" * 9, b"words", b"\x1f\x8b cut short"])
def test_damaged_files_are_named(tmp_path, suffix, data):
    (tmp_path / f"bad.{suffix}").write_bytes(data)
    with pytest.raises(ValueError, match=f"bad.{suffix}: "):
        read(tmp_path / f"bad.{suffix}")


def test_extras_load_lazily(tmp_path, monkeypatch):
    code = "import sys, numpy, gmpy2; old = set(sys.modules); import bezimp; print(*set(sys.modules) - old)"
    loaded = {name.partition(".")[0] for name in python("-c", code).split()} - sys.stdlib_module_names
    assert {name for name in loaded if "cython" not in name} <= {"bezimp", "numpy"}
    (tmp_path / "empty.svg").write_text("<svg/>")
    monkeypatch.setitem(sys.modules, "tinycss2", None)
    with pytest.raises(ImportError, match=r"pip install .*\[svg\]"):
        read(tmp_path / "empty.svg")


@pytest.mark.parametrize("suffix", ["dxf", "ttf", "svg", "csv", "dat"])
@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"AC1032\0\0\0\0\0!", "DWG"),
        (b"AC2.10\0\0\0\0\0", "DWG"),
        (b"%!PS-AdobeFont-1.0: Serif 001.000\n", "Type 1 font .PFA"),
        (b"%!FontType1-1.1: Serif\n", "Type 1 font .PFA"),
        (b"\x80\x01\n\x05\0\0%!PS-AdobeFont-1.0", "Type 1 font .PFB"),
        (struct.pack("<4I10s2BI2H", 900, 800, 0x20001, 0, b"", 1, 0, 400, 0, 0x504C), "EOT"),
        (struct.pack("<4I10s2BI2H", 256, 156, 0x10000, 0, b"", 1, 0, 400, 0, 0x504C), "EOT"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n0 0\n1 1\n", "EPS"),
        (b"%!PS-Adobe-3.0\n%%Creator: Adobe Illustrator(R) 8.0\n", "Illustrator"),
        (b"\x89PNG\r\n\x1a\n", "PNG"),
        (b"PK\x03\x04\x14\0", "XLSX"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, suffix, data, name):
    (tmp_path / f"file.{suffix}").write_bytes(data)
    with pytest.raises(ValueError, match=f"{name}.*does not read"):
        read(tmp_path / f"file.{suffix}")


@pytest.mark.parametrize("title", ["AC1032 bracket", "% PDF export", "BMW wing"])
def test_a_title_is_no_signature(tmp_path, title):
    (tmp_path / "part.csv").write_text(f"{title}\n0,0\n1,2\n")
    assert len(read(tmp_path / "part.csv")) == 1
