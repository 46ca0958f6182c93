"""`sl-int witnesses`, and the order of its inputs."""

import pytest

from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Options
from slint_server.analysis.jobs.checking import Compile
from slint_server.analysis.jobs.running import Sample
from slint_server.analysis.workbench import Workbench
from tests.server.driver import json_lines, sl_int

pytestmark = pytest.mark.usefixtures("still_clock")

ROUTER = """input path: string
assert length(path) >= 2 and length(path) <= 37
if startsWith(path, "/admin") { kind := 1 }
else if endsWith(path, ".png") { kind := 2 }
else if path == "" { kind := 3 }
else { kind := 4 }
"""


def sample(text, count):
    bench, sources, runs = Workbench(), Sources(text), []
    assert Sample(sources, Options(), count).run(bench, runs.append) is None
    outline = Compile(sources, Options()).run(bench, None)
    values = [outline.values(run) for run in runs]
    assert len({tuple(run.inputs.values()) for run in runs}) == len(runs)
    return values, [run.stop is None for run in runs]


def test_branches_come_first_then_boundaries_and_characters():
    values, complete = sample(ROUTER, 40)
    assert complete == [True] * 40
    assert {found["kind"] for found in values[:3]} == {1, 2, 4}
    assert {2, 37} <= {len(found["path"]) for found in values[:6]}
    assert any(not found["path"].isascii() for found in values)


def test_few_inputs_still_cover_independent_branches():
    blocks = (f'if contains(s, "{c}") {{ {c} := 1 }} else {{ {c} := 0 }}' for c in "abcde")
    values, _ = sample("input s: string\n" + "\n".join(blocks), 2)
    assert all({found[name] for found in values} == {0, 1} for name in "abcde")


def test_a_branch_that_no_complete_run_enters_is_covered_too():
    values, complete = sample("input n: int\nif n == 5 { assert false }", 2)
    assert (values[0], complete) == ({"n": 5}, [False, True])


def test_a_small_language_is_listed_in_full():
    values, _ = sample("input s: string\ninput b: bool\nassert s in /[xy]{2}|quite other/", 50)
    assert len(values) == 10


def test_the_command_prints_the_same_inputs_on_every_run():
    first, second = (sl_int("witnesses", "-", "-n", 60, "--json", stdin=ROUTER) for _ in range(2))
    assert (first.returncode, first.stdout) == (0, second.stdout)
    assert [list(inputs) for inputs in json_lines(first)] == [["path"]] * 60


def test_an_unsat_file_has_none():
    done = sl_int("witnesses", "-", "--json", stdin="assert false")
    assert (done.returncode, done.stdout) == (1, "")
