"""Make docs/screenshot.png from the running dashboard: `python docs/screenshot.py`."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.browser.driver import Dashboard, Server, chromium

with Server() as server, chromium() as browser:
    dashboard = Dashboard(browser, server, width=1280, height=800).open()
    dashboard.graph("boost").wait_for()
    dashboard.keyed("ranking").locator("td").first.wait_for()
    dashboard.settle().page.screenshot(path=Path(__file__).with_suffix(".png"))
