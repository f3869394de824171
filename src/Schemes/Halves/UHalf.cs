using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>(m u, v) + τ (K∇u, ∇v) = (F, v) + τ (G, ∇v), with the boundary terms of <see cref="UBoundary"/>. Every call is collective.</summary>
internal sealed class UHalf
{
    private readonly Domain domain;
    private readonly Points at;
    private readonly UBoundary boundary;
    private readonly LinearSystem system;
    private readonly ThinCells thinCells;

    public UHalf(Domain domain, Points at)
    {
        (this.domain, this.at) = (domain, at);
        boundary = new UBoundary(domain);
        system = domain.NewSystem(domain.USpace.Shared!, boundary.IsFixed, domain.Problem.Tolerance);
        thinCells = new ThinCells(domain, at, boundary.IsFixed);
    }

    public SlicedOperator Product => system.Product;

    /// <param name="isLast">No other matrix will follow.</param>
    public void Assemble(SplitStep step, Moment now, bool isLast)
    {
        system.BeginMatrix();
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var basis = domain.USpace.Bases[batch.Shape];
            var matrix = at.Cells.Zeros(Symmetric.Size(basis.Count));
            at.Cells.AddScalarMatrix(basis, step.M(at), matrix);
            at.Cells.AddVectorMatrix(basis, step.Tau * step.K(at), matrix);
            for (int lane = 0; lane < batch.Count; lane++)
                system.Add(domain.USpace.Shared!.Of(batch.First + lane)[..basis.Count], Lanes.Numbers(matrix)[lane..], Lanes.Count);
        }

        thinCells.Offer(system, points => step.M(points), points => step.Tau * step.K(points));
        boundary.AddMatrix(system, step.Tau, now.T);
        system.EndMatrix(isLast);
    }

    /// <summary>Adds the share of the right-hand side of the batch that the points are loaded with. Not collective.</summary>
    public void AddLoad(SplitStep step)
    {
        (var cells, var basis) = (at.Cells, domain.USpace.Bases[at.Cells.Batch.Shape]);
        var load = cells.Zeros(basis.Count);
        cells.AddScalarLoad(basis, step.F(at), load);
        cells.AddVectorLoad(basis, step.Tau * step.G(at), load);
        domain.USpace.Assemble(cells.Batch, load, system.Load);
    }

    /// <summary>Follows the loads of all batches. Improves <paramref name="u"/> from the guess that it holds, and returns the iterations.</summary>
    public int Solve(SplitStep step, Moment now, Field u)
    {
        boundary.AddLoad(system.Load, step.Tau, now.T);
        boundary.SetValues(u.Numbers, now.T);
        return system.Solve(u.Numbers, $"u at {now}");
    }
}
