"""Where modules are found: beside the checked file, in its project, and in a Python environment."""

import ast
import os
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

_PROJECT_MARKS = ("pyproject.toml", "setup.py", "setup.cfg", ".git")
_SECONDS = 20
_QUESTION = (
    "import sys, sysconfig; "
    "print(ascii((tuple(sys.version_info[:3]), sys.path, sysconfig.get_path('purelib'))))"
)


class BadEnvironmentError(ValueError):
    """The executable is no Python that can be asked for its folders."""


@dataclass(frozen=True)
class Environment:
    version: tuple[int, int, int]
    standard: tuple[str, ...]
    """The folders of the standard library."""
    packages: tuple[str, ...]

    @staticmethod
    def default() -> "Environment":
        """The active virtual environment, else our own."""
        if active := os.environ.get("VIRTUAL_ENV"):
            executable = Path(active, "Scripts/python.exe" if os.name == "nt" else "bin/python")
            if executable.exists() and Path(active).resolve() != Path(sys.prefix).resolve():
                return Environment.of(executable)
        return _own()

    @staticmethod
    def of(executable: str | os.PathLike[str]) -> "Environment":
        """Raises `BadEnvironmentError`. It may start that Python, without its packages."""
        from shutil import which

        found = which(os.fspath(executable))
        if found is None:
            raise BadEnvironmentError(f"there is no Python executable at {executable}")
        return _of(Path(found).absolute())


def _own() -> Environment:
    paths = sysconfig.get_paths()
    library = Path(os.__file__).parent
    standard = (library, library / "lib-dynload", library.parent / "DLLs")
    sites = [paths["purelib"], paths["platlib"], *(x for x in sys.path if x.endswith("-packages"))]
    return Environment(sys.version_info[:3], tuple(map(str, standard)), _with_links(sites))


def _of(executable: Path) -> Environment:
    version, standard, shared = _asked(executable.resolve())
    root = executable.parent.parent
    if not (root / "pyvenv.cfg").is_file():
        user = Path.home() / ".local/lib/python{}.{}/site-packages".format(*version)
        others = [str(Path(each, name)) for each in standard for name in _SITES]
        return Environment(version, standard, _with_links([str(user), shared, *others]))
    sites = [str(x) for pattern in ("lib*/*/", "Lib/") for x in root.glob(pattern + _SITES[0])]
    settings = (root / "pyvenv.cfg").read_text(errors="replace").replace(" ", "").lower()
    if "include-system-site-packages=true" in settings:
        sites.append(shared)
    return Environment(version, standard, _with_links(sites))


_SITES = ("site-packages", "dist-packages")


@lru_cache(maxsize=8)
def _asked(executable: Path) -> tuple[tuple[int, int, int], tuple[str, ...], str]:
    """Its version, its standard library, and where it installs packages outside any venv."""
    if executable == Path(sys.executable).resolve():
        own = _own()
        return own.version, own.standard, str(Path(own.standard[0], _SITES[0]))
    # `-S` leaves out `site`, which would run the code in the packages' `.pth` files.
    command = [str(executable), "-I", "-S", "-c", _QUESTION]
    try:
        answer = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS, check=True
        )
        version, standard, shared = ast.literal_eval(answer.stdout.decode("ascii"))
    except (OSError, subprocess.SubprocessError, ValueError, SyntaxError, TypeError):
        raise BadEnvironmentError(f"{executable} does not answer as Python 3 does") from None
    return version, tuple(standard), shared


def _with_links(sites: list[str]) -> tuple[str, ...]:
    """Each folder, and those that its `.pth` files name, as editable installations do."""
    found: dict[str, None] = {}
    for site in map(Path, sites):
        if site.is_dir():
            found |= dict.fromkeys(map(os.path.realpath, [site, *_linked(site)]))
    return tuple(found)


def _linked(site: Path) -> Iterator[Path]:
    for listing in sorted(site.glob("*.pth")):
        with suppress(OSError, ValueError):
            for line in listing.read_text(encoding="utf-8-sig").splitlines():
                is_path = line.strip() and not line.startswith(("#", "import ", "import\t"))
                if is_path and (site / line.rstrip()).is_dir():
                    yield site / line.rstrip()
    for finder in sorted(site.glob("__editable___*_finder.py")):
        with suppress(OSError, ValueError, SyntaxError):
            for line in finder.read_text(encoding="utf-8").splitlines():
                if line.startswith("MAPPING"):
                    mapping = ast.literal_eval(line.partition("=")[2].strip())
                    yield from (Path(each).parent for each in mapping.values())


def own_folders(path: str | None) -> tuple[list[Path], str]:
    """The folders that the checked file imports from first, and the package that it lies in."""
    folder = root = Path(path).parent if path else Path.cwd()
    while (root / "__init__.py").is_file() and root != root.parent:
        root = root.parent
    above = [root, *root.parents]
    project = next((x for x in above if any((x / mark).exists() for mark in _PROJECT_MARKS)), root)
    folders = dict.fromkeys([root, project, project / "src"])
    return list(folders), ".".join(folder.relative_to(root).parts)
