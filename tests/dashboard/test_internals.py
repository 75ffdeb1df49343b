"""The dashboard must outlive a release of Streamlit that moves its undocumented parts."""

import ast
import sys
import types
from contextlib import closing

import pytest

from kboost.dashboard import internals
from tests.browser.driver import PROJECT, Launcher
from tests.dashboard.client import Client

WITHOUT_INTERNALS = """
import sys
from kboost.cli.main import main
from kboost.dashboard import internals

def gone(name):
    raise ModuleNotFoundError(f"No module named {name!r}")

internals.import_module = gone
sys.exit(main(sys.argv[1:]))
"""


def imports_from_streamlit(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("streamlit"):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name.startswith("streamlit."))


def test_only_one_module_reaches_into_streamlit():
    sources = [*PROJECT.glob("kboost/**/*.py"), *PROJECT.glob("pages/*.py"), PROJECT / "app.py"]
    assert [path.name for path in sources if any(imports_from_streamlit(path))] == ["internals.py"]


@pytest.mark.parametrize("use", [internals.close_session, internals.release_upload])
def test_a_module_that_has_lost_a_name_is_done_without(use, monkeypatch, caplog):
    monkeypatch.setattr(internals, "import_module", types.ModuleType)
    assert use("some id") is None
    assert "does without a part of Streamlit" in caplog.text


def test_the_installed_streamlit_has_all_that_is_used(connect, running_server):
    client = connect("/network")
    client.upload(client.find("A list of who"), "edges.csv", b"a,b\nb,c\n").reload()
    assert "does without" not in running_server.log()


@pytest.mark.parametrize("button, part", [("save-scenario", b"PK"), ("csv-boosted", b"v0")])
def test_a_download_outlasts_other_visitors_runs(connect, button, part):
    client, other = connect("/?sample=figure-1").settle(), connect("/network?sample=figure-1")
    path = client.ask_for(client.keyed(button))
    for _ in range(3):
        other.go_to("network")
    assert part in client.fetch(path)


def test_without_any_of_them_work_is_uploaded_answered_and_reloaded():
    with (
        Launcher(program=[sys.executable, "-c", WITHOUT_INTERNALS]) as server,
        closing(Client(server, "/network")) as client,
    ):
        client.upload(client.find("A list of who"), "own.csv", b"from,to,p\nQuirin,Xaver,0.5\n")
        client.settle().reload().go_to("").settle()
        assert "0.25 more people" in client.text().replace("\\", "")
        assert b"Xaver" in client.download(client.keyed("csv-boosted"))
        assert not client.exceptions
        assert "does without" in server.log() and "Traceback" not in server.log()
