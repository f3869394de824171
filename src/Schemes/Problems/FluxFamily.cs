using SplitLsq.Elements;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Problems;

/// <summary>The kinds of element that σ is stored in.</summary>
internal enum FluxFamily
{
    RaviartThomas,
    BrezziDouglasMarini,
}

/// <summary>What follows from a problem's family and index of flux elements.</summary>
internal static class FluxFamilies
{
    public static FluxPolynomials FluxOn(this Problem problem, CellShape shape) => problem.FluxFamily == FluxFamily.RaviartThomas
        ? RaviartThomas.Of(shape, problem.FluxIndex)
        : BrezziDouglasMarini.Of(shape, problem.FluxIndex + 1);

    /// <summary>The degree of the polynomials that the space holds in full, which is what a case calls elements.flux.</summary>
    public static int FluxDegree(this Problem problem) => problem.FluxIndex + (problem.FluxFamily == FluxFamily.RaviartThomas ? 0 : 1);

    /// <summary>What a case calls elements.flux_family.</summary>
    public static string FluxWord(this Problem problem) =>
        problem.IsFluxContinuous ? "lagrange" : problem.FluxFamily == FluxFamily.RaviartThomas ? "rt" : "bdm";

    /// <summary>Such as "Raviart-Thomas index 1".</summary>
    public static string FluxName(this Problem problem) => problem.FluxFamily switch
    {
        _ when problem.IsFluxContinuous => $"continuous flux of degree {problem.FluxDegree()}",
        FluxFamily.RaviartThomas => $"Raviart-Thomas index {problem.FluxIndex}",
        _ => $"Brezzi-Douglas-Marini degree {problem.FluxDegree()}",
    };
}
