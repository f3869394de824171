using SplitLsq.Parallel;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>The dimensions of the two spaces, boundary unknowns included.</summary>
internal static class UnknownCounts
{
    /// <summary>Collective.</summary>
    public static (long U, long Flux) Count(Sides sides)
    {
        long u = sides.USpace?.Shared?.Map.Owned ?? sides.U?.Domain.Batches.Sum(batch => (long)batch.Count * sides.USpace!.Bases[batch.Shape].Count) ?? 0;

        // Each inner face's unknowns are in two cells, so the boundary's and the cells' own are counted twice too.
        long twiceFlux = 0;
        if (sides.Flux?.Domain is { Problem.IsFluxContinuous: true } nodal)
        {
            twiceFlux = 2L * nodal.Mesh.Dimension * nodal.FluxNodes.Shared!.Map.Owned;
        }
        else if (sides.Flux?.Domain is { } domain)
        {
            twiceFlux = domain.Batches.Sum(batch => batch.Count * (2L * domain.FluxElements[batch.Shape].Basis.Count - domain.FluxElements[batch.Shape].FaceNodes.Length))
                + domain.Mesh.MarkedFaces.Sum(face => face.IsInner ? 0L : domain.FaceElements[domain.Mesh.ShapeOf(face)].Count);
        }

        return (sides.World.Sum(u), sides.World.Sum(twiceFlux) / 2);
    }
}
