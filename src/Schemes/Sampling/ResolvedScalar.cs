using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>
/// A scalar to be integrated. In a cell where it is too rough for the rule, it takes the values that give, against every
/// test function, the integrals that a refined rule finds.
/// </summary>
internal sealed class ResolvedScalar
{
    private readonly Domain domain;
    private readonly CompiledCoefficient coefficient;
    private readonly IntervalProgram? intervals;
    private readonly bool isSteady, isKept;
    private readonly Dictionary<int, double[]?[]> kept = [];
    private double keptTime;
    private (int Block, double Time, bool IsRough) lastBlock = (-1, 0, false);

    public ResolvedScalar(Domain domain, Coefficient scalar)
    {
        this.domain = domain;
        var formula = scalar.Components[0];
        coefficient = new CompiledCoefficient(scalar, domain.Mesh.Dimension);
        intervals = formula.VariesInSpace ? new IntervalProgram(formula, Variable.U) : null;
        (isSteady, isKept) = (!formula.DependsOn(Variable.T), !formula.DependsOn(Variable.U));
    }

    /// <summary>False if the rule is sure to do for every cell of a batch.</summary>
    public bool MayBeRough(Batch batch, double t)
    {
        if (intervals is null) return false;
        int block = batch.Index / Domain.BatchesPerBlock;
        if ((lastBlock.Block, lastBlock.Time) != (block, t)) lastBlock = (block, t, domain.Blocks[block].MayBeRough(intervals, t));
        return lastBlock.IsRough;
    }

    /// <param name="cells">At the domain's own rules.</param>
    public Values At(CellMap cells, double t, in Values u = default)
    {
        var values = coefficient.At(cells, t, u);
        if (!MayBeRough(cells.Batch, t)) return values;
        if (!isSteady && t != keptTime) kept.Clear();
        keptTime = t;
        if (!kept.TryGetValue(cells.Batch.Index, out var lanes))
        {
            lanes = new double[cells.Batch.Count][];
            for (int lane = 0; lane < lanes.Length; lane++) lanes[lane] = Resolve(cells, lane, t, u);
            if (isKept) kept[cells.Batch.Index] = lanes;
        }

        var numbers = Lanes.Numbers(values.All);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (lanes[Math.Min(lane, lanes.Length - 1)] is not { } resolved) continue;
            for (int point = 0; point < resolved.Length; point++) numbers[point * Lanes.Count + lane] = resolved[point];
        }

        return values;
    }

    /// <summary>Whether a cell is too rough for the rule.</summary>
    public bool IsRough(int cell, double t) =>
        intervals is not null && domain.Mesh.Bounds(cell) is var (lower, upper) && Subdivision.IsRough(intervals, lower, upper, t);

    private double[]? Resolve(CellMap cells, int lane, double t, in Values u)
    {
        var mesh = domain.Mesh;
        int cell = cells.Batch.First + lane, count = cells.Points.Count;
        if (!IsRough(cell, t)) return null;
        var rule = domain.Subdivisions[cells.Batch.Shape].Rule(intervals!, t, local => mesh.PointAt(cell, local));
        if (rule is null) return null;

        var fit = domain.Fits[cells.Batch.Shape];
        double[] x = new double[rule.Count], y = new double[rule.Count], z = new double[rule.Count], found = new double[rule.Count];
        double[] states = new double[rule.Count], shares = new double[count], sums = new double[count];
        for (int i = 0; i < rule.Count; i++)
        {
            (x[i], y[i], z[i]) = mesh.PointAt(cell, rule[i].Point);
            if (!coefficient.DependsOnU || u.IsZero) continue;
            fit.SharesAt(rule[i].Point, shares);
            for (int point = 0; point < count; point++) states[i] += shares[point] * Lanes.Numbers(u.All)[point * Lanes.Count + lane];
        }

        coefficient.At(x, y, z, t, states, found);
        for (int i = 0; i < rule.Count; i++)
        {
            if (found[i] == 0) continue;
            fit.SharesAt(rule[i].Point, shares);
            double amount = found[i] * rule[i].Weight * mesh.JacobianAt(cell, rule[i].Point).Determinant * mesh.Turn(cell, rule[i].Point);
            for (int point = 0; point < count; point++) sums[point] += amount * shares[point];
        }

        for (int point = 0; point < count; point++) sums[point] /= Lanes.Numbers(cells.Volume.All)[point * Lanes.Count + lane];
        return sums;
    }
}
