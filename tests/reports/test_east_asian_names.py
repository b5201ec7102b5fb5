"""Chinese and Japanese names in a terminal and on paper."""

import os
import shutil
import subprocess
import sys

import pytest

from cadchain.model.report import Table
from cadchain.reports.render.text import table_text


def test_wide_characters_keep_a_table_in_line():
    lines = table_text(Table("links", "Links", ("Link", "Size"), (("壳体", 50), ("cover", 49)))).splitlines()
    assert lines[2:] == ["  壳体     50", "  cover    49"]


def test_a_pdf_takes_them_from_an_installed_font(tmp_path):
    fonts = subprocess.check_output(["fc-list"], encoding="utf-8") if shutil.which("fc-list") else ""
    if "WenQuanYi Micro Hei" not in fonts or not shutil.which("pdffonts"):
        pytest.skip("fonts-wqy-microhei or poppler-utils is absent")
    table, report = tmp_path / "gap.csv", tmp_path / "gap.pdf"
    table.write_bytes(
        "name,dir,nominal,tol\n壳体,+,50,+0.2\n轴承,-,49.9,-0.1\n间隙,=,0.2,+0.3/-0.2".encode("gbk")
    )
    done = subprocess.run(
        [sys.executable, "-m", "cadchain", "stack", table, "--samples", "1000", "-o", report],
        env=os.environ
        | {"MPLCONFIGDIR": str(tmp_path)},  # matplotlib's list of fonts may be older than the font
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "findfont" not in done.stderr
    assert "WenQuanYi" in subprocess.check_output(["pdffonts", report], encoding="utf-8")
