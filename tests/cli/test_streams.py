"""The command in a pipeline whose reader has left, and with output that has no room."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from places import SAMPLES

FULL = Path("/dev/full")


@pytest.fixture(params=["", "1"], ids=["buffered", "unbuffered"])
def run(request, tmp_path):
    def run(*words, stdout, stderr=subprocess.PIPE):
        return subprocess.run(
            [sys.executable, "-m", "cadchain", *words],
            stdout=stdout,
            stderr=stderr,
            cwd=tmp_path,
            env=os.environ | {"PYTHONUNBUFFERED": request.param},
            text=True,
            check=False,
        )

    return run


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize(
    "words",
    [
        ["solve", SAMPLES / "pulley.isx", "--json"],
        ["inspect", SAMPLES / "shaft.dxf"],
        ["methods"],
        ["--help"],
    ],
    ids=lambda words: words[0],
)
def test_a_reader_that_left_is_no_fault(run, closed_pipe, words):
    done = run(*words, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(("file", "status"), [("tube.toml", 1), ("none.toml", 2)])
def test_a_failure_keeps_its_status_without_a_reader(cadchain, run, closed_pipe, tmp_path, file, status):
    cadchain("example", "-o", tmp_path)
    assert run("vector", file, stdout=closed_pipe, stderr=closed_pipe).returncode == status


def test_a_batch_writes_all_its_files_without_a_reader(run, closed_pipe, tmp_path):
    for name in ("a.dxf", "b.dxf"):
        shutil.copy(SAMPLES / "shaft.dxf", tmp_path / name)
    done = run(
        "annotate", ".", "--jobs", "1", "--summary", "all.json", stdout=closed_pipe, stderr=closed_pipe
    )
    assert done.returncode == 0
    assert len(json.loads((tmp_path / "all.json").read_text("utf-8"))["files"]) == 2
    assert sorted(path.name for path in tmp_path.glob("*.annotated.dxf")) == [
        "a.annotated.dxf",
        "b.annotated.dxf",
    ]


@pytest.mark.skipif(not FULL.exists(), reason="needs a device that is always full")
def test_output_that_finds_no_room_is_an_error(run):
    with FULL.open("wb") as full:
        done = run("methods", stdout=full)
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1 and "No space left" in done.stderr
