using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>All that drives the flux of one step inside the cells. It can be found on either group's partition.</summary>
internal sealed class FluxLoad(Domain domain)
{
    /// <summary>(F/m, ψ), or (F, ψ) where m = 0.</summary>
    public Field Moments { get; } = new(domain.CellSpace);

    /// <summary>(K⁻¹G, w); null in a problem that has no G.</summary>
    public Field? Drive { get; } = domain.Traits.HasMemory || domain.Traits.HasRelaxation ? new Field(domain.FluxSpace) : null;

    /// <summary>The moments of F/m − datum on the batch that is loaded.</summary>
    public static Span<Lanes> MomentsOf(Domain domain, Points at, SplitStep step, scoped in Values m, double datum)
    {
        (var cells, var polynomials) = (at.Cells, domain.CellSpace.Bases[at.Cells.Batch.Shape]);
        var load = m.IsZero ? step.F(at) : datum == 0 ? step.F(at) / m : step.F(at) / m - cells.Workspace.Constant(datum);
        var moments = cells.Zeros(polynomials.Count);
        cells.AddScalarLoad(polynomials, step.IsCellBalance ? load : cells.AsSeenByDivergence(load, domain.Problem.FluxIndex), moments);
        return moments;
    }

    /// <summary>Finds it on the batch that is loaded.</summary>
    public void Take(Points at, SplitStep step)
    {
        (var cells, var batch) = (at.Cells, at.Cells.Batch);
        domain.CellSpace.Assemble(batch, MomentsOf(domain, at, step, step.M(at), datum: 0), Moments.Numbers);
        if (Drive is null) return;

        var basis = domain.FluxSpace.Bases[batch.Shape];
        var g = cells.Zeros(basis.Count);
        var drive = step.G(at);
        if (!drive.IsZero) cells.AddVectorLoad(basis, step.K(at).Inverse() * drive, g);
        domain.FluxSpace.Assemble(batch, g, Drive.Numbers);
    }

    public void TakeAll(Points at, SplitStep step)
    {
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            Take(at, step);
        }
    }
}
