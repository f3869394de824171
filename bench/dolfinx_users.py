"""The three cases that are timed as users run them, as a user of today's DOLFINx would write them: u alone, with its frames."""
import argparse
import pathlib
from collections.abc import Callable
from typing import Any

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, io, mesh

from dolfinx_tools import WORLD, System, norm, report, space_on

FRAMES = 20

# So many even steps of BDF2 bring the column's norm as near its limit as splitlsq's chosen steps do.
FIRE_STEPS = 220


def outer_faces(grid: Any, *markers: Callable[[Any], Any]) -> Any:
    """A measure in which each outer face has the number, from 1, of the last marker that holds at all its corners."""
    side = grid.topology.dim - 1
    grid.topology.create_connectivity(side, side + 1)
    faces = np.sort(mesh.exterior_facet_indices(grid.topology))
    numbers = np.zeros(len(faces), dtype=np.int32)
    for number, marker in enumerate(markers, 1):
        numbers[np.isin(faces, mesh.locate_entities_boundary(grid, side, marker))] = number
    return ufl.Measure("ds", grid, subdomain_data=mesh.meshtags(grid, side, faces, numbers))


def march(u: Any, levels: list[Any], weights: Any, steps: int, solve: Callable[[int], None], folder: pathlib.Path) -> None:
    """BDF2, started by backward Euler. The weights are those of u and of its two earlier levels."""
    with io.VTXWriter(WORLD, folder / "u.bp", [u]) as frames:
        frames.write(0)
        for step in range(1, steps + 1):
            levels[1].x.array[:] = levels[0].x.array
            levels[0].x.array[:] = u.x.array
            weights.value[:] = (1, -1, 0) if step == 1 else (1.5, -2, 0.5)
            solve(step)
            if step * FRAMES // steps > (step - 1) * FRAMES // steps:
                frames.write(step)


def read_tetrahedra(path: pathlib.Path) -> Any:
    """From a Gmsh file of version 2.2, in millimetres."""
    points, cells = np.zeros((0, 3)), np.zeros((0, 4), dtype=np.int64)
    if WORLD.rank == 0:
        nodes, elements = (path.read_text().split(f"{name}\n")[1].splitlines()[1:-1] for name in ("Nodes", "Elements"))
        points = 1e-3 * np.loadtxt(nodes)[:, 1:]
        cells = np.array([words[-4:] for words in map(str.split, elements) if words[1] == "4"], dtype=np.int64) - 1
    return mesh.create_mesh(WORLD, cells, ufl.Mesh(basix.ufl.element("Lagrange", "tetrahedron", 1, shape=(3,))), points)


def heat_sink(folder: pathlib.Path, is_tiny: bool) -> Any:
    grid = read_tetrahedra(folder / "heat-sink.msh")
    for _ in range(0 if is_tiny else 2):
        grid.topology.create_entities(1)
        grid = mesh.refine(grid)[0]
    cells = space_on(grid, "DG", 0)
    x, y, z = cells.tabulate_dof_coordinates().T
    capacity, diffusion = fem.Function(cells), fem.Function(cells)
    is_copper = (np.hypot(x, y) < 0.012) & (z < 0.004)
    capacity.x.array[:], diffusion.x.array[:] = np.where(is_copper, 8960 * 385, 2700 * 900), np.where(is_copper, 400, 200)
    ds = outer_faces(grid, lambda p: p[2] > -1, lambda p: p[2] < 1e-9, lambda p: (p[2] < 1e-9) & (np.abs(p[:2]).max(axis=0) < 0.00701))

    nodes = space_on(grid, "Lagrange", 1)
    u, v, levels = ufl.TrialFunction(nodes), ufl.TestFunction(nodes), [fem.Function(nodes), fem.Function(nodes)]
    weights, step, air, chip = fem.Constant(grid, np.zeros(3)), 4, ds(1), ds(3)
    left = (capacity / step * weights[0] * u * v + diffusion * ufl.inner(ufl.grad(u), ufl.grad(v))) * ufl.dx + 80 * u * v * air
    right = -capacity / step * (weights[1] * levels[0] + weights[2] * levels[1]) * v * ufl.dx + 80 * 25 * v * air + 30 / 0.014**2 * v * chip
    system = System(nodes, left, right, [], "hypre")
    system.solution.x.array[:] = 25
    march(system.solution, levels, weights, 60, lambda number: system.solve(assemble=number <= 2), folder)
    return system.solution


def steady(folder: pathlib.Path, is_tiny: bool) -> Any:
    grid = mesh.create_unit_cube(WORLD, *[4 if is_tiny else 60] * 3, ghost_mode=mesh.GhostMode.none)
    nodes, (x, y, z) = space_on(grid, "Lagrange", 1), ufl.SpatialCoordinate(grid)
    u, v, dx = ufl.TrialFunction(nodes), ufl.TestFunction(nodes), ufl.dx(metadata={"quadrature_degree": 2})
    diffusion = 1 + 0.9 * ufl.sin(7 * x) * ufl.sin(5 * y) * ufl.cos(3 * z)
    source = 100 * ufl.exp(-100 * ((x - 0.8)**2 + (y - 0.5)**2 + (z - 0.5)**2))
    cold = fem.dirichletbc(0.0, fem.locate_dofs_geometrical(nodes, lambda p: np.isclose(p[0], 0)), nodes)
    system = System(nodes, diffusion * ufl.inner(ufl.grad(u), ufl.grad(v)) * dx, source * v * dx, [cold], "hypre")
    system.solve(assemble=True)
    with io.VTXWriter(WORLD, folder / "u.bp", [system.solution]) as frames:
        frames.write(0)
    return system.solution


def fire(folder: pathlib.Path, is_tiny: bool) -> Any:
    grid = mesh.create_rectangle(WORLD, [[0, 0], [0.1, 0.1]], [4 if is_tiny else 80] * 2, mesh.CellType.quadrilateral)
    nodes = space_on(grid, "Lagrange", 2)
    u, v, levels = fem.Function(nodes), ufl.TestFunction(nodes), [fem.Function(nodes), fem.Function(nodes)]
    weights, gas, step = fem.Constant(grid, np.zeros(3)), fem.Constant(grid, 0.0), 10800 / FIRE_STEPS
    rule = {"quadrature_degree": 4}
    faces = outer_faces(grid, lambda p: np.maximum(p[0], p[1]) > 0.0999)(1, metadata=rule)
    conductivity = ufl.conditional(u < 200, 1.5 - 0.8 * u / 200, 0.7 - 0.2 * (ufl.min_value(u, 1000) - 200) / 800)
    rate = (weights[0] * u + weights[1] * levels[0] + weights[2] * levels[1]) / step
    outflow = 10 * (u - gas) + 0.8 * 5.670374419e-8 * ((u + 273.15)**4 - (gas + 273.15)**4)
    residual = (2.4e6 * rate * v + conductivity * ufl.inner(ufl.grad(u), ufl.grad(v))) * ufl.dx(metadata=rule) + outflow * v * faces
    newton = System(nodes, ufl.derivative(residual, u), -residual, [], "mumps", is_symmetric=False)

    def solve(number: int) -> None:
        gas.value = 345 * np.log10(8 * number * step / 60 + 1)
        u.x.array[:] += levels[0].x.array - levels[1].x.array
        for _ in range(50):
            newton.solve(assemble=True)
            u.x.array[:] += newton.solution.x.array
            if max(WORLD.allgather(np.abs(newton.solution.x.array).max())) < 0.1:
                return
        raise RuntimeError(f"Newton's method did not converge in step {number}")

    march(u, levels, weights, FIRE_STEPS, solve, folder)
    return u


CASES = {"heat-sink": heat_sink, "steady-3d": steady, "fire": fire}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("folder", type=pathlib.Path, help="takes the frames, and holds heat-sink.msh in version 2.2")
    parser.add_argument("--tiny", action="store_true", help="a small mesh, to have the forms compiled")
    arguments = parser.parse_args()
    u = CASES[arguments.case](arguments.folder, arguments.tiny)
    report({"u_l2": norm(u, ufl.dx)})


if __name__ == "__main__":
    main()
