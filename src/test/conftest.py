import os

import pytest


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A test may skip itself where a tool is missing, but not in CI, which installs them all."""
    report = yield
    if report.skipped and os.getenv("CI"):
        report.outcome = "failed"
    return report
