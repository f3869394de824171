"""Times changes to the benchmark cases against the cases as they are, in both layouts."""
import argparse
import dataclasses
import json
import pathlib
import statistics
import subprocess
import tempfile
from collections.abc import Callable

from compare import CASES, Case, Summary, run_splitlsq

Cost = Callable[[float, Summary], float]
SQUARE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.Algorithm = 5;\n'
CUBE = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};\n'


def whole_run(seconds: float, _: Summary) -> float:
    return seconds


def per_unknown(seconds: float, summary: Summary) -> float:
    return float(seconds / sum(summary["unknowns"].values()))


def steps_alone(_: float, summary: Summary) -> float:
    return float(summary["seconds"]["steps"])


@dataclasses.dataclass(frozen=True)
class Change:
    """Settings to be timed, with the `common` ones in force both with them and without."""

    name: str
    case: str
    settings: tuple[str, ...]
    cost: Cost = whole_run
    common: tuple[str, ...] = ()


def gmsh_mesh(file: pathlib.Path, geometry: str, size: float) -> tuple[str, ...]:
    file.with_suffix(".geo").write_text(geometry)
    sizes = ["-clmin", str(size), "-clmax", str(size)]
    subprocess.run(["gmsh", "-3", "-bin", *sizes, str(file.with_suffix(".geo")), "-o", str(file)], check=True, capture_output=True)
    return (f"mesh={{file={json.dumps(str(file))}}}",)


def changes(scratch: pathlib.Path) -> list[Change]:
    bdf2 = ('time.scheme="bdf2"',)
    return [
        Change("Gmsh mesh, per unknown", "pulse-2d", gmsh_mesh(scratch / "square.msh", SQUARE, 0.00225), per_unknown),
        Change("Gmsh mesh, per unknown", "pulse-3d", gmsh_mesh(scratch / "cube.msh", CUBE, 0.0228), per_unknown),
        Change("default scheme", "pulse-2d", ('time.scheme="auto"',)),
        Change("default scheme", "pulse-3d", ('time.scheme="auto"',)),
        Change("steady flow, per step", "pulse-2d", ('equation.velocity=["0.5-y","x-0.5"]',), steps_alone, bdf2),
        Change("steady flow, per step", "pulse-3d", ('equation.velocity=["0.5-y","x-0.5",0.2]',), steps_alone, bdf2),
        Change("multigrid in 2D", "pulse-2d", ('solver.preconditioner="multigrid"',)),
        Change("prisms, per unknown", "pulse-3d", ('mesh.shape="prism"',), per_unknown, ('mesh.shape="hexahedron"', "mesh.cells=56")),
        Change("fields and report", "pulse-3d", ("output.fields=true",)),
    ]


def ratio(change: Change, cores: int, layout: str, scratch: pathlib.Path) -> float:
    def cost(*settings: str) -> float:
        case = Case(CASES[change.case].file, settings=(*change.common, *settings))
        return change.cost(*run_splitlsq(case, cores, ["--layout", layout], scratch / "out"))

    return cost(*change.settings) / cost()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cores", type=int, default=2)
    arguments = parser.parse_args()
    print(f"{'change':24} {'case':10} {'layout':8} median ratio (range)")
    with tempfile.TemporaryDirectory() as folder:
        for change in changes(pathlib.Path(folder)):
            for layout in ("split", "shared"):
                ratios = [ratio(change, arguments.cores, layout, pathlib.Path(folder)) for _ in range(arguments.repeats)]
                print(f"{change.name:24} {change.case:10} {layout:8} {statistics.median(ratios):.2f} "
                      f"({min(ratios):.2f} to {max(ratios):.2f})", flush=True)


if __name__ == "__main__":
    main()
