"""The tables and the plot of a side-by-side run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from statistics import median

from benchmarks.measuring import BASELINE, Measurement, table
from benchmarks.solvers import PEERS


def family_of(file: str) -> str:
    return str(PurePosixPath(file).parent)


@dataclass(frozen=True)
class Comparison:
    runs: Mapping[str, Mapping[str, Measurement]]
    """By solver, then by file."""
    expected: Mapping[str, str]
    timeout: float

    @property
    def files(self) -> list[str]:
        return sorted(next(iter(self.runs.values())))

    @property
    def families(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = {}
        for file in self.files:
            groups.setdefault(family_of(file), []).append(file)
        return groups

    def _refused(self, solver: str, files: Sequence[str]) -> int:
        return sum(self.runs[solver][file].verdict == "error" for file in files)

    def is_wrong(self, solver: str, file: str) -> bool:
        run = self.runs[solver][file]
        return {run.verdict, self.expected.get(file)} == {"sat", "unsat"}

    def solved(self, solver: str, files: Sequence[str]) -> list[str]:
        runs = self.runs[solver]
        return [f for f in files if runs[f].is_answer and not self.is_wrong(solver, f)]

    def penalised_seconds(self, solver: str, files: Sequence[str]) -> float:
        """A file that is not solved counts as twice the time-out."""
        solved = self.solved(solver, files)
        spent = sum(self.runs[solver][file].seconds for file in solved)
        return spent + 2 * self.timeout * (len(files) - len(solved))

    def by_family(self) -> str:
        rows = []
        for family, files in [*self.families.items(), ("all", self.files)]:
            for position, (solver, runs) in enumerate(self.runs.items()):
                times = [runs[file].seconds for file in self.solved(solver, files)]
                rows.append([
                    "" if position else f"{family} ({len(files)})",
                    solver,
                    str(len(times)),
                    str(sum(self.is_wrong(solver, file) for file in files)),
                    f"{median(times):.3f}" if times else "-",
                    f"{self.penalised_seconds(solver, files):.1f}",
                    f"{max(runs[file].megabytes for file in files):.0f}",
                ])  # fmt: skip
        return table(["family", "solver", "solved", "wrong", "median s", "total s", "MB"], rows)

    def against_peers(self) -> str:
        """Without the families of which every peer refuses most files."""
        peers = [solver for solver in self.runs if solver in PEERS]
        left_out = {
            family
            for family, files in self.families.items()
            if all(self._refused(peer, files) > len(files) / 2 for peer in peers)
        }
        files = [file for file in self.files if family_of(file) not in left_out]
        pairs = [(ours, peer) for ours in self.runs if ours not in PEERS for peer in peers]
        if not (pairs and files):
            return ""
        note = f"\nLeft out, as no peer reads them: {', '.join(sorted(left_out))}"
        return self._ratios(pairs, files) + (note if left_out else "")

    def against_baseline(self) -> str:
        """Each engine beside itself in another checkout, and the files on which they differ."""
        pairs = [(ours, ours + BASELINE) for ours in self.runs if ours + BASELINE in self.runs]
        lines = [self._ratios(pairs, self.files)] if pairs else []
        for ours, baseline in pairs:
            for file in self.files:
                now, before = self.runs[ours][file].verdict, self.runs[baseline][file].verdict
                if now != before:
                    lines.append(f"differs: {ours} says {now} on {file}, the baseline {before}")
        return "\n".join(lines)

    def _ratios(self, pairs: Sequence[tuple[str, str]], files: Sequence[str]) -> str:
        rows = []
        for ours, other in pairs:
            totals = [self.penalised_seconds(solver, files) for solver in (ours, other)]
            ratios = [
                self.runs[ours][file].seconds / self.runs[other][file].seconds
                for file in self.solved(ours, self.solved(other, files))
            ]
            rows.append([
                f"{ours} / {other}",
                f"{totals[0]:.1f} / {totals[1]:.1f}",
                f"{totals[0] / totals[1]:.2f}",
                str(len(ratios)),
                f"{median(ratios):.2f}" if ratios else "-",
            ])  # fmt: skip
        return table(["pair", "total s", "ratio", "both solve", "median ratio"], rows)

    def faults(self) -> list[str]:
        """Wrong answers, crashes, and files without a known answer on which solvers disagree."""
        lines = []
        for file in self.files:
            verdicts = {solver: runs[file].verdict for solver, runs in self.runs.items()}
            for solver, verdict in verdicts.items():
                if self.is_wrong(solver, file):
                    lines.append(f"wrong: {solver} says {verdict} on {file}")
                elif verdict == "crash":
                    lines.append(f"crash: {solver} on {file}")
            if self.is_disputed(file):
                lines.append(f"disputed: {file}: {verdicts}")
        return lines

    def is_disputed(self, file: str) -> bool:
        verdicts = {runs[file].verdict for runs in self.runs.values()}
        return verdicts >= {"sat", "unsat"} and self.expected.get(file) not in ("sat", "unsat")

    def plot(self, path: Path) -> None:
        """A cactus plot: how many files each solver answers within a given time."""
        from matplotlib.figure import Figure

        figure = Figure(figsize=(7, 4), layout="constrained")
        axes = figure.subplots()
        for solver, runs in self.runs.items():
            times = sorted(runs[file].seconds for file in self.solved(solver, self.files))
            axes.plot(range(1, len(times) + 1), times, label=f"{solver} ({len(times)})")
        axes.set(xlabel=f"files solved, of {len(self.files)}", ylabel="seconds", yscale="log")
        axes.grid(alpha=0.3)
        axes.legend()
        figure.savefig(path)
