"""The checks of programs with lists, `sub`, Unicode, numbers, recursion and imports."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.campaign import programs
from tests.campaign.faults import Check, FaultError
from tests.generate import loops, real_reference
from tests.generate.real_programs import random_real_program
from tests.generate.syntax import LIBRARY, Simple, call, constant, library_source


@dataclass(frozen=True)
class Case(programs.Case):
    inside: bool
    """Whether the manual puts the program inside the fragment."""

    def run(self, inputs):
        return real_reference.run(self.program, inputs)

    def report(self):
        if not self.program.imported:
            return self._with_true_warnings(super().report())
        with TemporaryDirectory() as folder:
            Path(folder, LIBRARY).write_text(library_source(self.program), encoding="utf-8")
            return self._with_true_warnings(super().report(Path(folder, "main.slint")))

    def _with_true_warnings(self, report):
        warnings = [x for x in report.diagnostics if x.code == "outside-fragment"]
        if self.inside and warnings:
            raise FaultError("a false `outside-fragment`", warnings[0])
        if report.verdict != "error" and not warnings and any(map(_is_outside, self.program.body)):
            raise FaultError("no `outside-fragment`")
        return report


def _is_outside(statement):
    """Beyond doubt: other terms may be inside once they are simplified."""
    match statement:
        case Simple(value=("call", name, ("name", "s"), *_)):
            return name == "normalize" or name.startswith(loops.STEM)
    return False


def _case(program, rng, outside):
    return Case(program, rng.choice(["cefa"] * 9 + ["auto"]), rng.getrandbits(32), not outside)


def _small(rng):
    outside = rng.random() < 0.25
    program = random_real_program(rng, bounded=rng.random() < 0.5, outside=outside)
    return _case(program, rng, outside)


def _planted(rng):
    """A program that runs to its end on one input, and then asserts facts about that run."""
    outside = rng.random() < 0.2
    while True:
        program = random_real_program(rng, bounded=False, outside=outside)
        program.body = [x for x in program.body if getattr(x, "keyword", "") != "prove"]
        inputs = {name: _enlarged(values, rng) for name, values in program.inputs.items()}
        run = real_reference.run(program, inputs)
        if run.finished and len(run.values) > len(inputs):
            break
    assigned = [x.name.split(", ") for x in program.body if isinstance(x, Simple) and x.name]
    for name in [*inputs, *(name for names in assigned for name in names)]:
        program.body.append(Simple("assert", _fact(("name", name), run.values[name], rng)))
    program.inputs = {name: [value] for name, value in inputs.items()}
    return _case(program, rng, outside)


def _enlarged(values, rng):
    if isinstance(values[0], int):
        return rng.randint(-4, 6)
    parts = [part for value in rng.choices(values, k=rng.randint(0, 3)) for part in value]
    return parts if isinstance(values[0], list) else "".join(parts[rng.randint(0, 2) :])


def _fact(name, value, rng):
    """The value itself, or something less that leaves the solver more to do."""
    if not isinstance(value, str | list) or rng.random() < 0.5:
        return ("==", name, constant(value))
    if not value or rng.random() < 0.3:
        return ("==", call("length", name), constant(len(value)))
    if isinstance(value, list):
        at = rng.randrange(-len(value), len(value))
        return ("==", ("index", name, constant(at)), constant(value[at]))
    # Only one string has this language, but the simplifier does not put it in the name's place.
    return ("and", ("<=", constant(value), name), ("<=", name, constant(value)))


def _show(case):
    library = f"// {LIBRARY}\n{library_source(case.program)}" if case.program.imported else ""
    return programs.show(case) + library


CHECKS = [
    Check("real-programs", 6, _small, programs.judge, programs.smaller, _show),
    Check("planted-real-programs", 4, _planted, programs.judge, programs.smaller, _show),
]
