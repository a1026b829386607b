import os
import shutil

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A test may skip itself where a tool is missing, but not in CI, which installs them all."""
    report = yield
    if report.skipped and os.getenv("CI"):
        report.outcome = "failed"
    return report


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        pytest.skip("needs Chromium")
    quiet = [f"--disable-{what}" for what in ("background-networking", "component-update", "sync")]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)
