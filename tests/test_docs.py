"""The manual's examples do what it says, and its links lead somewhere.

A block with `title="PATH"` is a file, which the commands of its page find in their folder. In shown
output, `...` stands for any text, and a witness or a time for any other.
"""

import doctest
import json
import os
import re
import subprocess
import sys
import sysconfig
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.dsl.checks import check_answers
from tests.server.driver import json_lines, sl_int

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
}
FENCE = re.compile(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
SEARCHING = ("check", "explain", "witnesses")
"""The commands that are free to choose among witnesses."""


class Block(NamedTuple):
    page: str
    line: int
    language: str
    title: str | None
    text: str


BLOCKS = [
    Block(page, text.count("\n", 0, found.start()) + 1, *found.groups())
    for page, text in PAGES.items()
    for found in FENCE.finditer(text)
]
FOLLOWING = {block: after for block, after in pairwise(BLOCKS) if block.page == after.page}


def blocks(language, where=lambda block: True):
    chosen = [block for block in BLOCKS if block.language == language and where(block)]
    assert chosen
    return pytest.mark.parametrize("block", chosen, ids=lambda b: f"{b.page}:{b.line}")


def shown_with(language):
    return lambda block: block in FOLLOWING and FOLLOWING[block].language == language


@pytest.fixture
def enter(tmp_path, monkeypatch):
    """Goes to a folder with the files of a page, and puts this installation on the path."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    monkeypatch.setenv("NO_COLOR", "1")

    def write_files(page):
        for block in BLOCKS:
            if block.page == page and block.title:
                (tmp_path / block.title).parent.mkdir(exist_ok=True)
                (tmp_path / block.title).write_text(block.text, encoding="utf-8")

    return write_files


def assert_shown(shown, printed, *, any_witness=False):
    if any_witness:
        free = re.compile(r'(?<== )"(?:[^"\\]|\\.)*"|\([\d.]+ m?s\)')
        shown, printed = free.sub("_", shown), free.sub("_", printed)
    if not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
        assert printed == shown


@blocks("slint", lambda block: not block.title and not shown_with("text")(block))
def test_a_program_gets_the_answers_in_its_comments(block):
    check_answers(block.text)


@blocks("slint", shown_with("text"))
def test_a_program_gets_the_explanation_below_it(block):
    printed = sl_int("explain", "-", stdin=block.text).stdout
    assert_shown(FOLLOWING[block].text, printed, any_witness=True)


@blocks("slint", shown_with("json"))
def test_a_program_gets_the_json_below_it(block, enter):
    enter(block.page)
    shown = json.loads(FOLLOWING[block].text)
    [printed] = json_lines(sl_int("check", "--json", "--engine", "cefa", block.title))
    assert printed | {"seconds": shown["seconds"]} == shown


@blocks("smt2", shown_with("text"))
def test_a_script_gets_the_responses_below_it(block):
    assert_shown(FOLLOWING[block].text, sl_int("smt", stdin=block.text).stdout)


@pytest.mark.skipif(os.name == "nt", reason="the commands are those of a POSIX shell")
@blocks("console")
def test_a_command_prints_what_is_shown(block, enter):
    enter(block.page)
    command, shown = block.text.removeprefix("$ ").split("\n", 1)
    done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8", timeout=120)
    assert_shown(shown, done.stdout + done.stderr, any_witness=command.split()[1] in SEARCHING)


@pytest.mark.parametrize("page", sorted({b.page for b in BLOCKS if b.language == "pycon"}))
def test_a_python_session_goes_as_shown(page, enter):
    enter(page)
    session = doctest.DocTestParser().get_doctest(PAGES[page], {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(session)
    assert attempted and not failed


@blocks("python", lambda block: (block.title or "").startswith("test_"))
def test_a_shown_test_passes(block, enter):
    enter(block.page)
    done = subprocess.run([sys.executable, "-m", "pytest", block.title], timeout=120)
    assert done.returncode == 0


def prose(text):
    return FENCE.sub("", text)


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.+)", prose(path.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = (ROOT / page).parent / path if path else ROOT / page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_lead_somewhere(page):
    without_code = re.sub(r"`[^`]*`", "", prose(PAGES[page]))
    links = re.findall(r"\]\((?!https?:)([^)\s]+)\)", without_code)
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_the_readme_links_to_every_page():
    pages = [page for page in PAGES if page != "README.md"]
    assert [page for page in pages if f"]({page})" not in PAGES["README.md"]] == []
