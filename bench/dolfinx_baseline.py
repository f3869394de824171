"""Solves a benchmark case with DOLFINx, and prints its norms as JSON.

It covers what the benchmark cases use: boxes, constant boundary values, diagonal diffusion,
and the schemes rui-1 and rui-4.
"""
import argparse
import logging
import pathlib
import tomllib
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh

from dolfinx_tools import WORLD, System, norm, report, space_on

Table = dict[str, Any]


def read_case(path: pathlib.Path, settings: list[str]) -> Table:
    case = tomllib.loads(path.read_text())
    for setting in settings:
        key, value = setting.split("=", 1)
        *tables, name = key.split(".")
        table = case
        for part in tables:
            table = table.setdefault(part, {})
        table[name] = tomllib.loads(f"value = {value}")["value"]
    return case


def cell_data(grid: Any, box: Any, table: Table, folder: pathlib.Path) -> Any:
    field = fem.Function(space_on(grid, "DG", 0))
    centres = field.function_space.tabulate_dof_coordinates()[:, :box.shape[1]]
    steps = ((centres - box[0]) / (box[1] - box[0]) * table["grid"]).astype(int)
    values = np.loadtxt(folder / table["file"]).ravel()
    field.x.array[:] = values[np.ravel_multi_index(steps.T, table["grid"], order="F")]
    return field


def box_sides(grid: Any, box: Any, tables: Table) -> list[tuple[Any, float | None]]:
    """The facets of each side, with its value, or None where it is insulated."""
    sides = []
    for axis in range(box.shape[1]):
        for end, suffix in enumerate(("min", "max")):
            facets = mesh.locate_entities_boundary(grid, box.shape[1] - 1, lambda p: np.isclose(p[axis], box[end, axis]))
            sides.append((facets, tables.get("xyz"[axis] + suffix, tables.get("rest", {})).get("value")))
    return sides


def solve(case: Table, folder: pathlib.Path, package: str, u_alone: bool) -> dict[str, float]:
    box, shape = np.array(case["mesh"]["box"], float), case["mesh"]["shape"]
    dimension = box.shape[1]
    create = mesh.create_rectangle if dimension == 2 else mesh.create_box
    grid = create(WORLD, list(box), case["mesh"]["cells"], getattr(mesh.CellType, shape), ghost_mode=mesh.GhostMode.none)
    degree, index = case.get("elements", {}).get("u", 1), case.get("elements", {}).get("flux", 0)
    nodes = space_on(grid, "Lagrange", degree)
    dx = ufl.dx(domain=grid, metadata={"quadrature_degree": 2 * max(degree, index + 1)})

    old, time = fem.Function(nodes), fem.Constant(grid, 0.0)
    names = {"t": time, "u": old, "sin": ufl.sin, "cos": ufl.cos, "exp": ufl.exp, "log": ufl.ln, "sqrt": ufl.sqrt, "tanh": ufl.tanh}
    names |= dict(zip("xyz", ufl.SpatialCoordinate(grid)))
    names |= {name: cell_data(grid, box, table, folder) for name, table in case.get("data", {}).items()}

    def formula(text: object) -> Any:
        return eval(str(text).replace("^", "**"), {"__builtins__": {}}, names)

    for name, text in case.get("parameters", {}).items():
        names[name] = formula(text)
    equation, steps = case["equation"], case["time"]["steps"]
    given = equation["diffusion"]
    diagonal = [formula(entry) for entry in (given if isinstance(given, list) else [given] * dimension)]
    step = fem.Constant(grid, case["time"]["end"] / steps)
    capacity = formula(equation.get("capacity", 1))
    stored = capacity * old + step * formula(equation.get("source", 0))

    sides = box_sides(grid, box, case["boundary"])
    driven = [(facets, value) for facets, value in sides if value]
    u, v = ufl.TrialFunction(nodes), ufl.TestFunction(nodes)
    fixed = [fem.dirichletbc(float(value), fem.locate_dofs_topological(nodes, dimension - 1, facets), nodes)
             for facets, value in sides if value is not None]
    stiffness = sum(a * u.dx(i) * v.dx(i) for i, a in enumerate(diagonal))
    halves = {"u_l2": System(nodes, (capacity * u * v + step * stiffness) * dx, stored * v * dx, fixed, package)}
    if not u_alone:
        faces = space_on(grid, {"quadrilateral": "RTCF", "hexahedron": "NCF"}.get(shape, "RT"), index + 1)
        sigma, w = ufl.TrialFunction(faces), ufl.TestFunction(faces)
        load = stored / capacity * ufl.div(w) * dx
        for facets, value in driven:
            marks = mesh.meshtags(grid, dimension - 1, np.sort(facets), 1)
            load -= value * ufl.dot(w, ufl.FacetNormal(grid)) * ufl.ds(1, domain=grid, subdomain_data=marks)
        closed = [fem.dirichletbc(fem.Function(faces), fem.locate_dofs_topological(faces, dimension - 1, facets))
                  for facets, value in sides if value is None]
        mass = sum(sigma[i] * w[i] / a for i, a in enumerate(diagonal))
        halves["flux_l2"] = System(faces, (mass + step / capacity * ufl.div(sigma) * ufl.div(w)) * dx, load, closed, package)

    for done in range(steps):
        time.value = (done + 1) * float(step.value)
        for name, half in halves.items():
            half.solve(assemble=done == 0 or case["time"]["scheme"] == "rui-4", lift=name == "u_l2" and bool(driven))
        old.x.array[:] = halves["u_l2"].solution.x.array
    return {name: norm(half.solution, dx) for name, half in halves.items()}


def main() -> None:
    logging.disable(logging.INFO)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=pathlib.Path)
    parser.add_argument("--solver", choices=["cholmod", "mumps", "hypre"], required=True)
    parser.add_argument("--u-alone", action="store_true")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=TOML")
    arguments = parser.parse_args()
    report(solve(read_case(arguments.case, arguments.set), arguments.case.parent, arguments.solver, arguments.u_alone))


if __name__ == "__main__":
    main()
