"""A second real client: Neovim, set up with the lines that the manual gives."""

import json
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.server.driver import write

MANUAL = Path(__file__).parents[2] / "docs" / "editors.md"

SESSION = """
vim.cmd("edit a.slint")
local function wait_for(code)
  local function found() return (vim.diagnostic.get(0)[1] or {}).code == code end
  assert(vim.wait(30000, found, 20), code)
  return vim.diagnostic.get(0)[1].lnum
end
local seen = { refuted = wait_for("refuted") }
local at = { textDocument = { uri = vim.uri_from_bufnr(0) } }
at.position = { line = 1, character = 6 }
for _, reply in pairs(vim.lsp.buf_request_sync(0, "textDocument/hover", at, 30000)) do
  seen.hover = reply.result.contents.value
end
vim.api.nvim_buf_set_lines(0, 1, 2, true, { "assert length(s) < 0" })
vim.cmd("silent write")
seen.infeasible = wait_for("infeasible")
io.stdout:write(vim.fn.json_encode(seen))
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim(tmp_path):
    write(tmp_path, a='input s: string\nprove s != "x"\n')
    set_up = re.search(r"```lua\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    (tmp_path / "session.lua").write_text(set_up + SESSION, encoding="utf-8")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        ["nvim", "--headless", "--clean", "-c", "luafile session.lua", "-c", "qall!"],
        cwd=tmp_path,
        env=os.environ | {"PATH": path, "XDG_CACHE_HOME": str(tmp_path)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.stdout, done.stderr
    seen = json.loads(done.stdout)
    assert (seen["refuted"], seen["infeasible"]) == (1, 1)
    assert 's: string = "x"' in seen["hover"]
