"""Solves a benchmark case with DOLFINx and a PETSc Cholesky solver, and prints its norms as JSON.

It covers what the benchmark cases use: boxes, constant boundary values, diagonal diffusion,
and the schemes rui-1 and rui-4.
"""
import argparse
import json
import logging
import pathlib
import resource
import tomllib
from typing import Any

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD
Table = dict[str, Any]


def compiled(form: Any) -> Any:
    return fem.form(form, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native"]})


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


class Half:
    """One linear system of the step. Its matrix is factored once, unless it depends on u."""

    def __init__(self, space: Any, left: Any, right: Any, conditions: list[Any], package: str) -> None:
        self.left, self.right, self.conditions = compiled(left), compiled(right), conditions
        self.solution = fem.Function(space)
        self.matrix = fem.petsc.create_matrix(self.left)
        self.load = fem.petsc.create_vector(self.right)
        self.solver = PETSc.KSP().create(WORLD)
        self.solver.setOperators(self.matrix)
        self.solver.setType("preonly")
        self.solver.getPC().setType("cholesky")
        self.solver.getPC().setFactorSolverType(package)

    def solve(self, assemble: bool, lift: bool) -> None:
        if assemble:
            self.matrix.zeroEntries()
            fem.petsc.assemble_matrix(self.matrix, self.left, self.conditions)
            self.matrix.assemble()
            self.matrix.setOption(PETSc.Mat.Option.SPD, True)
        with self.load.localForm() as local:
            local.set(0)
        fem.petsc.assemble_vector(self.load, self.right)
        if lift:
            fem.petsc.apply_lifting(self.load, [self.left], [self.conditions])
        self.load.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
        fem.petsc.set_bc(self.load, self.conditions)
        self.solver.solve(self.load, self.solution.vector)
        self.solution.x.scatter_forward()


def cell_data(grid: Any, box: Any, table: Table, folder: pathlib.Path) -> Any:
    field = fem.Function(fem.FunctionSpace(grid, ("DG", 0)))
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


def solve(case: Table, folder: pathlib.Path, package: str) -> Table:
    box, shape = np.array(case["mesh"]["box"], float), case["mesh"]["shape"]
    dimension = box.shape[1]
    create = mesh.create_rectangle if dimension == 2 else mesh.create_box
    grid = create(WORLD, list(box), case["mesh"]["cells"], getattr(mesh.CellType, shape), ghost_mode=mesh.GhostMode.none)
    degree, index = case.get("elements", {}).get("u", 1), case.get("elements", {}).get("flux", 0)
    nodes = fem.FunctionSpace(grid, ("Lagrange", degree))
    faces = fem.FunctionSpace(grid, ({"quadrilateral": "RTCF", "hexahedron": "NCF"}.get(shape, "RT"), index + 1))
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
    u, v, sigma, w = ufl.TrialFunction(nodes), ufl.TestFunction(nodes), ufl.TrialFunction(faces), ufl.TestFunction(faces)
    flux_load = stored / capacity * ufl.div(w) * dx
    driven = [(facets, value) for facets, value in sides if value]
    for facets, value in driven:
        marks = mesh.meshtags(grid, dimension - 1, np.sort(facets), 1)
        flux_load -= value * ufl.dot(w, ufl.FacetNormal(grid)) * ufl.ds(1, domain=grid, subdomain_data=marks)
    fixed = [fem.dirichletbc(float(value), fem.locate_dofs_topological(nodes, dimension - 1, facets), nodes)
             for facets, value in sides if value is not None]
    closed = [fem.dirichletbc(fem.Function(faces), fem.locate_dofs_topological(faces, dimension - 1, facets))
              for facets, value in sides if value is None]
    stiffness = sum(a * u.dx(i) * v.dx(i) for i, a in enumerate(diagonal))
    flux_mass = sum(sigma[i] * w[i] / a for i, a in enumerate(diagonal))
    u_half = Half(nodes, (capacity * u * v + step * stiffness) * dx, stored * v * dx, fixed, package)
    flux_half = Half(faces, (flux_mass + step / capacity * ufl.div(sigma) * ufl.div(w)) * dx, flux_load, closed, package)

    for done in range(steps):
        time.value = (done + 1) * float(step.value)
        assemble = done == 0 or case["time"]["scheme"] == "rui-4"
        u_half.solve(assemble, lift=bool(driven))
        flux_half.solve(assemble, lift=False)
        old.x.array[:] = u_half.solution.x.array

    def norm(field: Any) -> float:
        return float(WORLD.allreduce(fem.assemble_scalar(compiled(ufl.inner(field, field) * dx))) ** 0.5)

    return {"norms": {"u_l2": norm(old), "flux_l2": norm(flux_half.solution)},
            "peak_memory_mb": {"sum": WORLD.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024e-6)}}


def main() -> None:
    logging.disable(logging.INFO)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=pathlib.Path)
    parser.add_argument("--solver", choices=["cholmod", "mumps"], required=True)
    parser.add_argument("--set", action="append", default=[], metavar="KEY=TOML")
    arguments = parser.parse_args()
    result = solve(read_case(arguments.case, arguments.set), arguments.case.parent, arguments.solver)
    if WORLD.rank == 0:
        print(json.dumps(result))


if __name__ == "__main__":
    main()
