using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>This rank's shares of ∫c (u − u₁) and ∫d·∇u. Both are weighted sums of u's unknowns, with weights that are kept while c and d are steady.</summary>
internal sealed class BalanceTerms(Side side, Space space)
{
    private readonly double[] capacities = new double[space.Length];
    private readonly double[] flows = new double[side.Domain.Traits.HasVelocity ? space.Length : 0];
    private bool isWeighed;

    public (double Stored, double Convected) Measure(Moment now)
    {
        if (!isWeighed || side.Domain.Traits.FlowChanges) Weigh(now);
        double[] u = side.Past.U[0].Numbers, before = side.Past.U[1].Numbers;
        double stored = 0;
        for (int i = 0; i < u.Length; i++) stored += capacities[i] * (u[i] - before[i]);
        return (stored, flows.Length == 0 ? 0 : TensorPrimitives.Dot<double>(flows, u));
    }

    private void Weigh(Moment now)
    {
        var at = side.At;
        Array.Clear(capacities);
        Array.Clear(flows);
        foreach (var batch in side.Domain.Batches)
        {
            at.Load(batch);
            var basis = space.Bases[batch.Shape];
            var u = at.IsNonlinear ? at.U : default;
            var weights = at.Cells.Zeros(basis.Count);
            at.Cells.AddScalarLoad(basis, at.Capacity(now.T - now.Dt / 2, u.IsZero ? u : (u + at.U1) / 2), weights);
            space.Assemble(batch, weights, capacities);
            if (flows.Length == 0) continue;
            weights.Clear();
            at.Cells.AddVectorLoad(basis, at.Velocity(now.T, u), weights);
            space.Assemble(batch, weights, flows);
        }

        isWeighed = true;
    }
}
