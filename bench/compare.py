"""Times splitlsq, in both layouts, in turn with DOLFINx, and checks that their answers agree.

Times are whole-process wall times. Exits with 1 if the norms differ by more than 1e-4.
"""
import argparse
import dataclasses
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Any

import numpy as np

HERE = pathlib.Path(__file__).resolve().parent
PROGRAM = HERE.parent / "bin" / "splitlsq"
AGREEMENT = 1e-4
SPE10_GRID = (60, 220, 20)
Summary = dict[str, Any]


@dataclasses.dataclass(frozen=True)
class Case:
    """A case file with its settings, and the solver with which DOLFINx is quickest on it."""

    file: str
    solver: str
    settings: tuple[str, ...] = ()


CASES = {
    "pulse-2d": Case("pulse-2d.toml", "cholmod"),
    "pulse-3d": Case("pulse-3d.toml", "cholmod"),
    "nonlinear-2d": Case("nonlinear-2d.toml", "mumps"),
    "spe10": Case("spe10.toml", "mumps"),
}
VARIANTS = {
    "quadrilaterals": Case("pulse-2d.toml", "cholmod", ('mesh.shape="quadrilateral"',)),
    "degree-2": Case("pulse-2d.toml", "cholmod", ("mesh.cells=[256,256]", "elements.u=2", "elements.flux=1")),
    "other-formulas": Case("pulse-2d.toml", "cholmod", (
        'equation.diffusion="2 + tanh(8 * (x - y))"',
        'equation.source="sin(9 * x * y + 30 * t) * sqrt(1 + x * t) + log(2 + cos(7 * y - t))"')),
}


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


def run_dolfinx(case: Case, cores: int) -> tuple[float, Summary]:
    """CHOLMOD has one rank, and uses the cores through threads; MUMPS has a rank on each."""
    ranks = cores if case.solver == "mumps" else 1
    launcher = ["mpiexec.openmpi", "--allow-run-as-root", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, sys.executable, str(HERE / "dolfinx_baseline.py"), *case_arguments(case), "--solver", case.solver]
    seconds, output = timed(command, cores // ranks)
    return seconds, json.loads(output.splitlines()[-1])


def run_splitlsq(case: Case, cores: int, layout: str, folder: pathlib.Path) -> tuple[float, Summary]:
    command = [str(PROGRAM), "run", *case_arguments(case), "-n", str(cores), "--layout", layout, "--out", str(folder), "--quiet"]
    seconds, _ = timed(command, 1)
    return seconds, json.loads((folder / "summary.json").read_text())


def compare(name: str, case: Case, cores: int, repeats: int, scratch: pathlib.Path) -> bool:
    # DOLFINx compiles its forms on first use; a tiny mesh fills that cache outside the timing.
    tiny = "mesh.cells=[4,4]" if "2d" in case.file else "mesh.cells=[4,4,4]"
    run_dolfinx(dataclasses.replace(case, settings=(*case.settings, tiny)), cores)

    baseline = f"DOLFINx {case.solver}"
    runs: dict[str, list[tuple[float, Summary]]] = {baseline: [], "split": [], "shared": []}
    for _ in range(repeats):
        runs[baseline].append(run_dolfinx(case, cores))
        for layout in ("split", "shared"):
            runs[layout].append(run_splitlsq(case, cores, layout, scratch / "out"))

    medians = {label: statistics.median(seconds for seconds, _ in results) for label, results in runs.items()}
    expected, agrees = runs[baseline][0][1]["norms"], True
    for label, results in runs.items():
        summary = results[-1][1]
        difference = max(abs(summary["norms"][key] / value - 1) for key, value in expected.items())
        agrees = agrees and difference <= AGREEMENT
        iterations = " / ".join(f"{half['mean']:.1f}" for half in summary.get("iterations", {}).values())
        memory = max(result["peak_memory_mb"]["sum"] for _, result in results)
        print(f"{name:15} {label:16} {medians[label]:8.1f} {medians[baseline] / medians[label]:6.1f} "
              f"{iterations or 'direct':>14} {memory:8.0f} {difference:11.0e}", flush=True)
    return agrees


def main() -> None:
    known = CASES | VARIANTS
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(known)}; by default the first four")
    parser.add_argument("--spe10", type=pathlib.Path, metavar="FOLDER", help="holds kh* and kv*; without it the rock is synthetic")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cores", type=int, default=2)
    arguments = parser.parse_args()
    for name in set(arguments.cases) - set(known):
        parser.error(f"there is no case {name}; the cases are {', '.join(known)}")

    print(f"{'case':15} {'solver':16} {'seconds':>8} {'ratio':>6} {'iterations u/σ':>14} {'peak MB':>8} {'norms differ':>11}")
    agrees = True
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.cases or CASES:
            case, scratch = known[name], pathlib.Path(folder)
            if name == "spe10":
                case = dataclasses.replace(case, settings=rock_settings(arguments.spe10, scratch))
                name += "" if arguments.spe10 else " (synth.)"
            agrees = compare(name, case, arguments.cores, arguments.repeats, scratch) and agrees
    sys.exit(0 if agrees else f"The norms differ by more than {AGREEMENT}.")


if __name__ == "__main__":
    main()
