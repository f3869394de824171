using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads the family and the order of σ's element. Where the case leaves the order open, it picks one that suits the cells.</summary>
internal static class FluxElementReader
{
    // On warped cells, index 0 misses a constant flux by about half the warp, and does not converge unless the warp falls.
    private const double NoticeableWarp = 0.02;
    private const double HarmfulWarp = 0.1;
    private const double RoundOff = 1e-9;

    // Up to here index 1 takes seconds, so any warp is worth it.
    private const long FewCells = 20_000;

    /// <param name="mesh">That of the flux, unless it is in error.</param>
    public static Problem Read(Section elements, MeshSummary? mesh, Problem problem)
    {
        var family = elements["flux_family"];
        string? name = family?.Word(CaseKeys.FluxFamilies);
        problem = problem with { FluxFamily = name is null ? default : (FluxFamily)Array.IndexOf(CaseKeys.FluxFamilies, name) };
        if (problem.FluxFamily == FluxFamily.RaviartThomas) return WithIndex(elements["flux"], mesh, problem);

        int degree = elements["flux"]?.Whole(1, 3) ?? 1;
        if (mesh?.Shapes.All(shape => ReferenceCell.Of(shape).IsSimplex) == false)
            family!.Error($"'{name}' needs a mesh of intervals, triangles or tetrahedra alone. On other cells, use 'rt'.");
        else if (degree == 3 && mesh?.Dimension == 3)
            elements["flux"]!.Error($"on tetrahedra, '{name}' has the degrees 1 and 2.");
        return problem with { FluxIndex = degree - 1 };
    }

    /// <summary>What to tell of a mesh that is too warped for its element, if it is.</summary>
    public static string? Warning(Problem problem, MeshSummary mesh) => problem.FluxIndex > 0 || mesh.Warp <= NoticeableWarp ? null
        : "The hexahedra or prisms are warped, and on such cells elements.flux = 0 cannot hold even a constant flux. "
            + "Set elements.flux = 1, raise refine, or mesh with tetrahedra.";

    private static Problem WithIndex(Setting? index, MeshSummary? mesh, Problem problem)
    {
        if (index is not null) return problem with { FluxIndex = index.Whole(0, 2) ?? 0 };
        bool isWarped = mesh is not null && mesh.Warp > (mesh.Cells <= FewCells ? RoundOff : HarmfulWarp);
        return problem with { FluxIndex = isWarped ? 1 : 0, IsFluxIndexRaised = isWarped };
    }
}
