import gc
import signal

from hypothesis import HealthCheck, settings

# A shell's background job ignores SIGINT, and so would the processes that tests end with it.
signal.signal(signal.SIGINT, signal.default_int_handler)
gc.set_threshold(50_000)  # as the command has it
settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")


def pytest_addoption(parser):
    parser.addoption("--clause", help='run only the tests with this tag, such as "BAT 58"')


def pytest_collection_modifyitems(config, items):
    if tag := config.getoption("clause"):
        items[:] = [item for item in items if any(tag in marker.args for marker in item.iter_markers("clause"))]


def pytest_collection_finish():
    gc.freeze()  # or each full collection goes through every test and every library
