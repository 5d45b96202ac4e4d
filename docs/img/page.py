"""Takes page.png, with Chromium on the PATH. From the root of a clone: python docs/img/page.py"""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

from awns_opt.web.server import serving
from awns_opt.web.session import Session

with serving(Session(), 0) as address, sync_playwright() as playwright:
    browser = playwright.chromium.launch(
        executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
    )
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(address)
    for name in ("A divorce", "Next: choose a plan"):
        page.get_by_role("button", name=name).click()
    page.get_by_role("slider").wait_for()
    page.mouse.move(0, 0)
    notices = page.locator("#notices").bounding_box()
    area = {"x": 0, "y": 0, "width": 1280, "height": notices["y"] + notices["height"] + 12}
    page.screenshot(path=Path(__file__).with_suffix(".png"), full_page=True, clip=area)
