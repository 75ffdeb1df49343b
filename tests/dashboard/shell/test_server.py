"""Whom the server answers, and that it asks no one. Look-ups of addresses go to a mock."""

import http.client
import json
import re
import subprocess
import sys
from contextlib import closing

import pytest

from kboost.cli.launch import server_flags
from tests.browser.driver import PROJECT, Server

# Runs up to the point where the server would start, and tries there what it would do.
PROBE = """
import json, sys
from streamlit import net_util
from streamlit.web import bootstrap, cli
from streamlit.web.server.starlette.starlette_websocket import _is_origin_allowed

asked, by_kboost = [], "kboost" in sys.argv
net_util._make_blocking_http_get = lambda url, timeout=0: asked.append(url)
net_util.get_internal_ip = lambda: "127.0.0.1"

def instead_of_serving(*arguments, **options):
    bootstrap._print_url(False)
    foreign_origin = by_kboost and _is_origin_allowed("http://a.example", "localhost")
    hosts = [host for host in ("[::1]:1", "a.example") if _is_origin_allowed(None, host)]
    print(json.dumps({"asked": asked, "hosts": hosts, "foreign_origin": foreign_origin}))

bootstrap.run = instead_of_serving
flags = [*sys.argv[2:], "--server.headless=true"]
if by_kboost:
    from kboost.dashboard.shell import server
    server._preload = lambda: None
    server.serve(flags)
else:
    cli.main(["run", "app.py", *flags], standalone_mode=False)
"""


@pytest.mark.parametrize(
    ("command", "hosts"),
    [
        (["kboost", *server_flags("127.0.0.1", None)], ["[::1]:1"]),
        (["kboost", *server_flags("0.0.0.0", None)], ["[::1]:1", "a.example"]),
        (["streamlit", "--server.address=0.0.0.0"], ["[::1]:1"]),
    ],
)
def test_no_outside_service_is_asked_and_loopback_has_only_its_own_names(command, hosts):
    probe = [sys.executable, "-c", PROBE, *command]
    printed = subprocess.run(probe, cwd=PROJECT, capture_output=True, text=True, check=True).stdout
    found = json.loads(printed.splitlines()[-1])
    assert found == {"asked": [], "hosts": hosts, "foreign_origin": False}


def status_for(server, host):
    """The server's answer to a page that was loaded under this name and asks for its content."""
    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade", "Sec-WebSocket-Version": "13"}
    page = {"Host": host, "Origin": f"http://{host}", "Sec-WebSocket-Key": "A" * 22 + "=="}
    with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", "/_stcore/stream", headers=upgrade | page)
        return connection.getresponse().status


@pytest.mark.parametrize(("host", "status"), [("localhost", 101), ("a.example", 403)])
def test_the_running_server_refuses_a_foreign_host_name(host, status, running_server):
    assert status_for(running_server, host) == status


def test_the_manuals_recipe_for_a_streamlit_host_lets_its_name_in_and_no_other():
    manual = (PROJECT / "docs" / "dashboard.md").read_text("utf-8")
    recipe = dict(re.findall(r"^(STREAMLIT_\w+)=(.+)$", manual, re.MULTILINE))
    assert recipe["STREAMLIT_SERVER_ADDRESS"] == "0.0.0.0"
    with Server(**recipe | {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1"}) as server:
        assert status_for(server, "kboost.example.org") == 101
        assert status_for(server, "a.example") == 403
