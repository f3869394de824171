using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads the family and order of σ's element. Where the case leaves the order open, it picks one to suit the mesh.</summary>
internal static class FluxElementReader
{
    // On warped cells, index 0 misses a constant flux by about half the warp, and does not converge unless the warp falls.
    private const double NoticeableWarp = 0.02;
    private const double HarmfulWarp = 0.1;
    private const double RoundOff = 1e-6;

    // Up to here index 1 takes seconds, so any warp is worth it.
    private const long FewCells = 20_000;

    /// <param name="mesh">That of the flux, unless it is in error.</param>
    public static Problem Read(Section elements, MeshSummary? mesh, Problem problem)
    {
        var family = elements["flux_family"];
        string name = family?.Word(CaseKeys.FluxFamilies) ?? "rt";
        if (name == "rt") return WithIndex(elements["flux"], mesh, problem);

        int degree = elements["flux"]?.Whole(1, 3) ?? 1;
        bool onSimplices = mesh?.Shapes.All(shape => ReferenceCell.Of(shape).IsSimplex) ?? true;
        if (name == "bdm" && !onSimplices)
            family!.Error("'bdm' needs a mesh of intervals, triangles or tetrahedra alone. On other cells, use 'rt'.");
        else if (degree == 3 && (!onSimplices || mesh?.Dimension == 3))
            elements["flux"]!.Error($"'{name}' has degree 3 on intervals and triangles only. Choose 1 or 2.");

        // Continuous elements of degree k lie inside those of Brezzi, Douglas and Marini, and else inside Raviart–Thomas of index k.
        return problem with
        {
            FluxFamily = onSimplices ? FluxFamily.BrezziDouglasMarini : FluxFamily.RaviartThomas,
            FluxIndex = onSimplices ? degree - 1 : degree,
            IsFluxContinuous = name == "lagrange",
        };
    }

    /// <summary>What to tell of a mesh or of materials that the element does not suit.</summary>
    /// <param name="findCorner">A re-entrant corner of the mesh.</param>
    public static IEnumerable<string> Warnings(Problem problem, MeshSummary mesh, Func<Triple?> findCorner)
    {
        if (problem.FluxIndex == 0 && mesh.Warp > NoticeableWarp)
        {
            yield return "The hexahedra or prisms are warped, and on such cells elements.flux = 0 cannot hold even a constant flux. "
                + "Set elements.flux = 1, raise refine, or mesh with tetrahedra.";
        }

        if (!problem.IsFluxContinuous) yield break;
        const string Advice = "a continuous flux is wrong there. Set elements.flux_family to 'rt' or 'bdm'.";
        if (findCorner() is { } corner)
            yield return $"The mesh has a re-entrant corner at {corner.Describe(mesh.Dimension)}, and {Advice}";
        if (FindJump(problem.FluxMeshMaterials ?? problem.Materials) is { } jump)
            yield return $"{jump.Origin}: this may jump, and {Advice}";
    }

    private static Coefficient? FindJump(IReadOnlyList<Material> materials)
    {
        Func<Material, Coefficient?>[] inTheFlux = [own => own.Diffusion, own => own.Memory, own => own.Relaxation];
        foreach (var of in inTheFlux)
        {
            if (materials.Select(of).FirstOrDefault(own => own is not null && Branches(own)) is { } branching) return branching;
            if (materials.Any(own => !CoefficientsComparer.Same(of(own), of(materials[^1]))))
                return materials.Select(of).Last(own => own is not null);
        }

        return null;
    }

    // Tables are continuous, and nothing is known of a user's code.
    private static bool Branches(Coefficient coefficient) => FormulaWalk.Nodes(coefficient.Components).Any(node => !node.IsUniform
        && (node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Floor
            || node.Function is MeasuredData and not DataTable));

    private static Problem WithIndex(Setting? index, MeshSummary? mesh, Problem problem)
    {
        if (index is not null) return problem with { FluxIndex = index.Whole(0, 2) ?? 0 };
        bool isWarped = mesh is not null && mesh.Warp > (mesh.Cells <= FewCells ? RoundOff : HarmfulWarp);
        return problem with { FluxIndex = isWarped ? 1 : 0, IsFluxIndexRaised = isWarped };
    }
}
