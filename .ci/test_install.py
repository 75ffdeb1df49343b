"""Installed away from the checkout, `kboost` opens the whole dashboard with its samples.

It fills a new virtual environment, which is slow, so `make test` leaves it to `make check-install`.
"""

import json
import subprocess
import sys
import venv
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from playwright.sync_api import expect

from tests.browser.driver import PROJECT, Dashboard, Launcher, chromium


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / "bin"


@pytest.fixture(params=["wheel", "git"])
def kboost(request, programs, tmp_path):
    source = f"git+{PROJECT.as_uri()}"
    if request.param == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, PROJECT)
        [source] = tmp_path.glob("*.whl")
    run(programs / "pip", "install", "--no-compile", source)
    yield programs / "kboost"
    run(programs / "pip", "uninstall", "--yes", "kboost")


def test_the_tests_run_on_exactly_the_versions_in_the_constraints():
    lines = (PROJECT / "constraints.txt").read_text("utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    pinned = {canonicalize_name(pin.name): str(pin.specifier) for pin in pins}
    installed = {canonicalize_name(d.name): f"=={d.version}" for d in metadata.distributions()}
    differing = {name for name in installed.keys() & pinned if installed[name] != pinned[name]}
    assert not differing, "make fell back on other versions. Run `make constraints`."
    declared = {canonicalize_name(Requirement(line).name) for line in metadata.requires("kboost")}
    assert declared <= pinned.keys(), "Run `make constraints`."


def test_the_installed_command_has_every_page_and_sample(kboost, tmp_path):
    listing = (
        "from kboost.io.samples import *; "
        "print(*SAMPLES[DEFAULT_SAMPLE].path.parent.glob('*.csv'), sep='\\n')"
    )
    paths = run(kboost.with_name("python"), "-c", listing, cwd=tmp_path).splitlines()
    samples = (PROJECT / "sample_graphs").glob("*.csv")
    assert {Path(path).name for path in paths} == {path.name for path in samples}
    assert all("site-packages" in path for path in paths)
    assert json.loads(run(kboost, "inspect", "karate-club", "--json", cwd=tmp_path))["nodes"] == 34

    with chromium() as browser, Launcher(program=[kboost], folder=tmp_path) as server:
        visitor = Dashboard(browser, server).open("/")
        expect(visitor.main).to_contain_text("more people")
        headings = {visitor.main.locator("h1").inner_text()}
        pages = [page.stem for page in (PROJECT / "pages").glob("*.py") if page.stem != "boost"]
        for page in pages:
            headings.add(visitor.open(f"/{page}").main.locator("h1").inner_text())
        assert len(headings) == len(pages) + 1
        assert not visitor.problems()
