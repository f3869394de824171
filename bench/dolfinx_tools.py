"""What the DOLFINx baselines share. It serves today's DOLFINx and Debian 12's, whose names differ."""
import inspect
import json
import resource
from typing import Any

import ufl
from dolfinx import fem
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

WORLD = MPI.COMM_WORLD
IS_CURRENT = hasattr(fem, "functionspace")
BOOMER_IN_3D = {"coarsen_type": "HMIS", "interp_type": "ext+i", "P_max": 4, "agg_nl": 1}


def space_on(grid: Any, family: str, degree: int) -> Any:
    return (fem.functionspace if IS_CURRENT else fem.FunctionSpace)(grid, (family, degree))


def compiled(form: Any) -> Any:
    name = "jit_options" if "jit_options" in inspect.signature(fem.form).parameters else "jit_params"
    return fem.form(form, **{name: {"cffi_extra_compile_args": ["-O3", "-march=native"]}})


def integral(form: Any) -> float:
    return float(WORLD.allreduce(fem.assemble_scalar(compiled(form))))


def norm(field: Any, dx: Any) -> float:
    return float(integral(ufl.inner(field, field) * dx) ** 0.5)


def report(norms: dict[str, float]) -> None:
    megabytes = WORLD.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024e-6)
    if WORLD.rank == 0:
        print(json.dumps({"norms": norms, "peak_memory_mb": {"sum": megabytes}}))


class System:
    """One linear system. The package is hypre, which preconditions CG, or else one that factors."""

    def __init__(self, space: Any, left: Any, right: Any, conditions: list[Any], package: str, is_symmetric: bool = True) -> None:
        self.left, self.right, self.conditions, self.is_symmetric = compiled(left), compiled(right), conditions, is_symmetric
        self.solution = fem.Function(space)
        self.matrix = petsc.create_matrix(self.left)
        self.load = petsc.create_vector(space if IS_CURRENT else self.right)
        self.solver = PETSc.KSP().create(WORLD)
        self.solver.setOperators(self.matrix)
        preconditioner = self.solver.getPC()
        if package == "hypre":
            self.solver.setType("cg")
            self.solver.setTolerances(rtol=1e-8)
            self.solver.setInitialGuessNonzero(True)
            preconditioner.setType("hypre")
            for key, value in BOOMER_IN_3D.items() if space.mesh.topology.dim == 3 else ():
                PETSc.Options()[f"pc_hypre_boomeramg_{key}"] = value
            preconditioner.setFromOptions()
        else:
            self.solver.setType("preonly")
            preconditioner.setType("cholesky" if is_symmetric else "lu")
            preconditioner.setFactorSolverType(package)

    def solve(self, assemble: bool, lift: bool = False) -> None:
        if assemble:
            self.matrix.zeroEntries()
            petsc.assemble_matrix(self.matrix, self.left, self.conditions)
            self.matrix.assemble()
            self.matrix.setOption(PETSc.Mat.Option.SPD, self.is_symmetric)
        with self.load.localForm() as local:
            local.set(0)
        petsc.assemble_vector(self.load, self.right)
        if lift:
            petsc.apply_lifting(self.load, [self.left], [self.conditions])
        self.load.ghostUpdate(PETSc.InsertMode.ADD, PETSc.ScatterMode.REVERSE)
        petsc.set_bc(self.load, self.conditions)
        self.solver.solve(self.load, self.solution.x.petsc_vec if IS_CURRENT else self.solution.vector)
        if self.solver.getConvergedReason() < 0:
            raise RuntimeError(f"PETSc stopped with reason {self.solver.getConvergedReason()}")
        self.solution.x.scatter_forward()
