"""No command loses a user's file or answer, or ends in a traceback."""

import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest

import kboost
from kboost.cli.main import main

EDGES = "source,target,p\na,b,0.5\nb,c,0.5\n"
BOOST = ["boost", "in.csv", "--seeds", "a", "-k", "1"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals, limits or a terminal")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(EDGES)
    return tmp_path


def command(*arguments, before=""):
    """`python -m kboost`, after some code of the test's."""
    script = f"{before}\nimport runpy\nrunpy.run_module('kboost', run_name='__main__')"
    root = os.path.dirname(kboost.__path__[0])
    return [sys.executable, "-c", f"import sys; sys.path.insert(0, {root!r})\n{script}", *arguments]


@pytest.mark.parametrize(
    "arguments",
    [
        [*BOOST, "-o", "in.csv"],
        [*BOOST, "-o", "link.csv"],
        ["inspect", "in.csv", "-o", "./in.csv"],
        ["learn", "in.csv", "list.csv", "-o", "list.csv"],
        *(
            [*BOOST, flag, "list.csv", "-o", "list.csv"]
            for flag in ("--seeds", "--eligible", "--already-boosted", "--values", "--nodes")
        ),
    ],
)
def test_an_input_is_never_replaced(folder, capsys, arguments):
    (folder / "list.csv").write_text("a\n")
    (folder / "link.csv").symlink_to("in.csv")
    assert main(arguments) == 2
    assert "which this command reads" in capsys.readouterr().err
    assert [(folder / name).read_text() for name in ("in.csv", "list.csv")] == [EDGES, "a\n"]


def test_a_scenario_can_be_saved_over_itself_but_a_network_of_that_name_cannot(folder):
    assert main([*BOOST, "-o", "plan.kboost"]) == 0
    assert main(["boost", "plan.kboost", "-k", "2", "-o", "plan.kboost"]) == 0
    assert kboost.load_scenario("plan.kboost").settings.k == 2
    (folder / "plan.kboost").write_text(EDGES)
    assert main(["boost", "plan.kboost", *BOOST[2:], "-o", "plan.kboost"]) == 2
    assert (folder / "plan.kboost").read_text() == EDGES


@pytest.mark.parametrize("bad", ["x.pdf", "no/x.csv", "folder.csv", "x" * 300 + ".csv"])
def test_a_bad_output_is_refused_before_any_work(folder, capsys, monkeypatch, bad):
    (folder / "folder.csv").mkdir()
    monkeypatch.setattr(kboost, "boost", lambda *_, **__: pytest.fail("it ran"))
    assert main([*BOOST, "-o", "good.csv", "-o", bad]) == 2
    assert f"Cannot write {bad!r}" in capsys.readouterr().err


@posix_only
def test_files_are_written_though_nobody_reads_the_output(folder):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command(*BOOST, "-o", "out.csv"), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")  # and progress is silent in a pipe
    assert "1,b," in (folder / "out.csv").read_text()


@posix_only
def test_a_full_disk_costs_neither_the_answer_nor_the_files_that_fit(folder):
    (folder / "in.csv").write_text(EDGES + "".join(f"a,n{i},0.1\n" for i in range(300)))
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))"
    arguments = command(*BOOST, "-o", "out.xlsx", "-o", "out.gexf", "-o", "out.csv", before=limit)
    env = os.environ | {"TMPDIR": str(folder), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(arguments, capture_output=True, text=True, env=env)
    faults = [line[:31] for line in done.stderr.splitlines()]
    assert faults == ["kboost: Cannot write 'out.xlsx'", "kboost: Cannot write 'out.gexf'"]
    assert (done.returncode, "Whom to boost" in done.stdout) == (2, True)
    assert sorted(os.listdir()) == ["in.csv", "out.csv"]


@posix_only
def test_ctrl_c_while_the_libraries_load():
    interrupt = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "sys.addaudithook(lambda event, about: event == 'import' and about[0] == 'numpy' "
        "and signal.raise_signal(signal.SIGINT))"
    )
    done = subprocess.run(command(*BOOST, before=interrupt), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "kboost: Cancelled.\n")


def test_a_huge_number_of_runs_is_remarked_on_before_they_start(capsys, monkeypatch):
    def stop(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(kboost, "boost", stop)
    assert main([*BOOST, "--runs", "1000000000", "--json"]) == 130
    assert "1,000,000,000 runs may take a long time" in capsys.readouterr().err


@posix_only
def test_progress_is_a_bar_that_fits_the_terminal_and_is_wiped(monkeypatch):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 45))
    with open(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        assert main([*BOOST, "-o", "out.csv"]) == 0
    shown = b""
    with open(screen, "rb", buffering=0) as reader, suppress(OSError):
        while more := reader.read(4096):
            shown += more
    *bars, wiped, rest = shown.decode().split("\r")
    assert all(re.match(r"\[#*-*\] +\d+% \d+:\d\d \w", bar) and len(bar) < 45 for bar in bars)
    assert bars[0].startswith("[---") and "###] 100%" in bars[-1]
    assert (wiped.strip(), rest) == ("", "")
