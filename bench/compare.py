"""Times splitlsq, in both layouts and for u alone, in turn with DOLFINx, and checks that their answers agree.

Times are whole-process wall times. Exits with 1 if the norms differ by more than the case allows.
"""
import argparse
import dataclasses
import functools
import json
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
PROGRAM = HERE.parent / "bin" / "splitlsq"
SPE10_GRID = (60, 220, 20)
Summary = dict[str, Any]


@dataclasses.dataclass(frozen=True)
class Case:
    """A case file with its settings, and the solvers with which DOLFINx is quickest for both fields and for u alone."""

    file: str
    solvers: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    agreement: float = 1e-4


CASES = {
    "pulse-2d": Case("pulse-2d.toml", ("cholmod", "cholmod")),
    "pulse-3d": Case("pulse-3d.toml", ("cholmod", "hypre")),
    "nonlinear-2d": Case("nonlinear-2d.toml", ("mumps", "hypre")),
    "spe10": Case("spe10.toml", ("mumps", "hypre")),
}
VARIANTS = {
    "quadrilaterals": dataclasses.replace(CASES["pulse-2d"], settings=('mesh.shape="quadrilateral"',)),
    "degree-2": dataclasses.replace(CASES["pulse-2d"], settings=("mesh.cells=[256,256]", "elements.u=2", "elements.flux=1")),
    "other-formulas": dataclasses.replace(CASES["pulse-2d"], settings=(
        'equation.diffusion="2 + tanh(8 * (x - y))"',
        'equation.source="sin(9 * x * y + 30 * t) * sqrt(1 + x * t) + log(2 + cos(7 * y - t))"')),
}
EXAMPLES = HERE.parent / "examples"
AS_USERS_RUN = {
    "heat-sink": Case(str(EXAMPLES / "heat-sink" / "heat-sink.toml"), settings=("mesh.refine=2",), agreement=1e-3),
    "steady-3d": Case("steady-3d.toml"),
    "fire": Case(str(EXAMPLES / "column-in-a-fire" / "column-in-a-fire.toml"), settings=("mesh.cells=80",)),
}
Run = Callable[[], tuple[float, Summary]]


def synthetic_rock(folder: pathlib.Path) -> list[pathlib.Path]:
    """Channels of sand in shale, different in each layer, with a contrast like that of SPE10."""
    random = np.random.default_rng(10)
    nx, ny, nz = SPE10_GRID
    smoothing = np.exp(-(np.fft.fftfreq(ny)[:, None] * 40) ** 2 - (np.fft.fftfreq(nx) * 10) ** 2)
    field = np.fft.ifft2(np.fft.fft2(random.standard_normal((nz, ny, nx))) * smoothing).real
    sand = np.abs(field) < 0.6 * field.std()
    horizontal = 10 ** np.clip(np.where(sand, 2.5, -1) + 0.7 * random.standard_normal(sand.shape), -3.2, 4.3)
    files = [folder / "kh.txt", folder / "kv.txt"]
    np.savetxt(files[0], horizontal.ravel(), fmt="%.6g")
    np.savetxt(files[1], (horizontal * np.where(sand, 0.3, 1e-4)).ravel(), fmt="%.6g")
    return files


def rock_settings(spe10: pathlib.Path | None, scratch: pathlib.Path) -> tuple[str, ...]:
    files = synthetic_rock(scratch) if spe10 is None else [file for name in ("kh", "kv") for file in sorted(spe10.glob(f"{name}*"))[:1]]
    if len(files) < 2:
        sys.exit(f"{spe10} needs a file whose name starts with kh and one whose name starts with kv.")
    return tuple(f"data.{name}.file={json.dumps(os.path.abspath(str(file)))}" for name, file in zip(("kh", "kv"), files))


def timed(command: list[str], threads: int) -> tuple[float, str]:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": str(threads)}
    started = time.perf_counter()
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
    return time.perf_counter() - started, done.stdout


def case_arguments(case: Case) -> list[str]:
    return [str(HERE / "cases" / case.file), *(word for setting in case.settings for word in ("--set", setting))]


@dataclasses.dataclass(frozen=True)
class Peer:
    """DOLFINx in a conda environment, or else the system's."""

    environment: str | None
    cores: int

    def run(self, script: str, arguments: list[str], is_threaded: bool = False) -> tuple[float, Summary]:
        ranks = 1 if is_threaded else self.cores
        command = (["micromamba", "run", "-p", self.environment, "mpiexec", "-n", str(ranks), "python"] if self.environment
                   else ["mpiexec.openmpi", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks), sys.executable])
        seconds, output = timed([*command, "-B", str(HERE / script), *arguments], self.cores // ranks)
        return seconds, json.loads(output.splitlines()[-1])

    # DOLFINx compiles its forms on first use; a tiny mesh fills that cache outside the timing.
    def benchmark(self, case: Case) -> dict[str, Run]:
        tiny = ["--set", "mesh.cells=[4,4]" if "2d" in case.file else "mesh.cells=[4,4,4]"]
        self.run("dolfinx_baseline.py", [*case_arguments(case), *tiny, "--solver", "mumps"])
        halves: dict[str, list[str]] = {"DOLFINx": [], "DOLFINx u": ["--u-alone"]}
        return {
            f"{label} {solver}": functools.partial(
                self.run, "dolfinx_baseline.py", [*case_arguments(case), "--solver", solver, *flags], is_threaded=solver == "cholmod")
            for (label, flags), solver in zip(halves.items(), case.solvers)}

    def as_users_run(self, name: str, scratch: pathlib.Path) -> dict[str, Run]:
        sink = EXAMPLES / "heat-sink" / "heat-sink.msh"
        timed(["gmsh", "-0", str(sink), "-format", "msh22", "-o", str(scratch / sink.name)], 1)
        self.run("dolfinx_users.py", [name, str(scratch), "--tiny"])
        return {"DOLFINx u": functools.partial(self.run, "dolfinx_users.py", [name, str(scratch)])}


def run_splitlsq(case: Case, cores: int, options: list[str], folder: pathlib.Path) -> tuple[float, Summary]:
    seconds, _ = timed([str(PROGRAM), "run", *case_arguments(case), "-n", str(cores), *options, "--out", str(folder), "--quiet"], 1)
    summary = json.loads((folder / "summary.json").read_text())
    shutil.rmtree(folder)
    return seconds, summary


def compare(name: str, case: Case, solvers: dict[str, Run], repeats: int) -> bool:
    """The first of the solvers is the reference."""
    runs: dict[str, list[tuple[float, Summary]]] = {label: [] for label in solvers}
    for _ in range(repeats):
        for label, solve in solvers.items():
            runs[label].append(solve())

    medians = {label: statistics.median(seconds for seconds, _ in results) for label, results in runs.items()}
    reference = next(iter(solvers))
    expected, agrees = runs[reference][0][1]["norms"], True
    for label, results in runs.items():
        summary = results[-1][1]
        difference = max(abs(found / value - 1) for key, value in expected.items() if (found := summary["norms"].get(key)) is not None)
        agrees = agrees and difference <= case.agreement
        iterations = " / ".join(f"{summary['iterations'][half]['mean']:.1f}" for half in ("u", "flux") if "iterations" in summary)
        memory = max(result["peak_memory_mb"]["sum"] for _, result in results)
        print(f"{name:15} {label:18} {medians[label]:8.2f} {medians[reference] / medians[label]:6.1f} "
              f"{iterations:>14} {memory:8.0f} {difference:11.0e}", flush=True)
    return agrees


def main() -> None:
    known = CASES | VARIANTS | AS_USERS_RUN
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(known)}; by default the first four")
    parser.add_argument("--dolfinx", metavar="FOLDER", help="a conda environment, which the last three cases need")
    parser.add_argument("--spe10", type=pathlib.Path, metavar="FOLDER", help="holds kh* and kv*; without it the rock is synthetic")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cores", type=int, default=2)
    arguments = parser.parse_args()
    for name in set(arguments.cases) - set(known):
        parser.error(f"there is no case {name}; the cases are {', '.join(known)}")
    if arguments.dolfinx is None and set(arguments.cases) & set(AS_USERS_RUN):
        parser.error(f"{', '.join(AS_USERS_RUN)} need today's DOLFINx, which make bench installs if it finds micromamba")

    print(f"{'case':15} {'solver':18} {'seconds':>8} {'ratio':>6} {'iterations u/σ':>14} {'peak MB':>8} {'norms differ':>11}")
    peer, agrees = Peer(arguments.dolfinx, arguments.cores), True
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.cases or CASES:
            case, scratch = known[name], pathlib.Path(folder)
            if name == "spe10":
                case = dataclasses.replace(case, settings=rock_settings(arguments.spe10, scratch))
                name += "" if arguments.spe10 else " (synth.)"
            solvers = peer.as_users_run(name, scratch) if name in AS_USERS_RUN else peer.benchmark(case)
            for label, options in {"split": [], "shared": ["--layout", "shared"], "only u": ["--only", "u"]}.items():
                solvers[label] = functools.partial(run_splitlsq, case, arguments.cores, options, scratch / "out")
            agrees = compare(name, case, solvers, arguments.repeats) and agrees
    sys.exit(0 if agrees else "The norms differ by more than a case allows.")


if __name__ == "__main__":
    main()
