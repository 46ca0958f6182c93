"""`pytest --sl-int`: each claim is a test. This is the one place that runs the user's code.

pytest imports this module on every run, so it only declares the options.
"""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("sl-int", "proving claims with SL_int")
    group.addoption(
        "--sl-int",
        action="store_true",
        help="Decide each prove_ function and Hypothesis test of strings, for all arguments.",
    )
    group.addoption(
        "--sl-int-timeout",
        type=float,
        default=30.0,
        metavar="S",
        help="Seconds for each claim (default: 30).",
    )
    group.addoption(
        "--sl-int-strict", action="store_true", help="Fail a claim that is unknown or says nothing."
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("--sl-int"):
        from slint_server.pytest_plugin.hooks import Prover

        config.pluginmanager.register(Prover(config), "sl-int-prover")
