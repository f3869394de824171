using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>
/// This rank's shares of ∫c (u − u₁) and ∫d·∇u. Both are weighted sums of u's unknowns, with weights that are kept while c and
/// d are steady.
/// </summary>
internal sealed class BalanceTerms(Side side, Space space)
{
    private readonly double[] flows = new double[side.Domain.Traits.HasVelocity ? space.Length : 0];
    private bool isWeighed;

    /// <summary>This rank's share of ∫c φ for each function φ, with the mean c of the step.</summary>
    public double[] Capacities { get; } = new double[space.Length];

    /// <summary>Brings the weights up to the step's newest u.</summary>
    public void Weigh(Moment now)
    {
        if (isWeighed && !side.Domain.Traits.FlowChanges) return;
        var at = side.At;
        Array.Clear(Capacities);
        Array.Clear(flows);
        foreach (var batch in side.Domain.Batches)
        {
            at.Load(batch);
            var basis = space.Bases[batch.Shape];
            var weights = at.Cells.Zeros(basis.Count);
            double middle = now.T - now.Dt / 2;
            at.Cells.AddScalarLoad(basis, at.Material.MeanCapacity?.Between(at.Cells, middle, at.U1, at.U) ?? at.Capacity(middle), weights);
            space.Assemble(batch, weights, Capacities);
            if (flows.Length == 0) continue;
            weights.Clear();
            at.Cells.AddVectorLoad(basis, at.Velocity(now.DataTime, at.State), weights);
            space.Assemble(batch, weights, flows);
        }

        isWeighed = true;
    }

    /// <summary>Follows <see cref="Weigh"/>. The outflow is left to the flux.</summary>
    public StepFlows Measure(double source)
    {
        double[] u = side.Past.U[0].Numbers, before = side.Past.U[1].Numbers;
        double stored = 0, turnover = 0;
        for (int i = 0; i < u.Length; i++)
        {
            double change = Capacities[i] * (u[i] - before[i]);
            stored += change;
            turnover += Math.Abs(change);
        }

        return new StepFlows(stored, source, flows.Length == 0 ? 0 : TensorPrimitives.Dot<double>(flows, u), 0, turnover);
    }
}
