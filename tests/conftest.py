import gc
import os

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

pytest_plugins = ["tests.support.fixtures"]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=80, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of whichever modules are loaded, so examples would vary with the tests' order.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(scope="session", autouse=True)
def own_installation(tmp_path_factory):
    """No test may touch the settings or the data of a real installation on this machine."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("GUSTLINE_")]:
            patch.delenv(name)
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("home")))
        yield


# These start no server, browser or command, unless a test is marked `slow`.
QUICK = (
    "tests/gustline/",
    "tests/project/test_dependencies.py",
    "tests/project/test_docs.py",
    "tests/report_templates/test_images.py",
    "tests/service/web/forms/",
)
SLOW_WITHIN_QUICK = ("tests/gustline/backend/store/",)


def is_quick(item):
    return item.nodeid.startswith(QUICK) and not item.nodeid.startswith(SLOW_WITHIN_QUICK)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a running service go to one process. The long groups start first, so that all end together."""

    def group(item):
        if "site" in item.fixturenames or "browser" in item.fixturenames:
            return 0, "browser"
        if "service" in item.fixturenames:
            return 1, "service"
        if "seal_firm" in item.fixturenames:
            return 1, "seals"
        return 3 if is_quick(item) else 2, item.nodeid.partition("::")[0]

    items.sort(key=lambda item: group(item)[0])
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group(item)[1]))
        if not is_quick(item):
            item.add_marker(pytest.mark.slow)
    gc.freeze()  # every render collects garbage, and would walk all the tests


def pytest_sessionfinish():
    gc.unfreeze()
