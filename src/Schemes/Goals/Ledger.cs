namespace SplitLsq.Schemes.Goals;

/// <summary>Why an interval is not certain. The last one that any rank meets is told.</summary>
internal enum Flaw
{
    None,
    Leftover,
    FadingTransfer,
    UnboundedData,
    ValueIsNoPolynomial,
    SkewCell,
    CurvedCell,

    /// <summary>With this one there is no interval at all.</summary>
    ValuesJump,
}

/// <summary>One candidate's residual on each of this rank's cells, with those of its faces.</summary>
internal sealed class Residuals(int cells)
{
    /// <summary>‖R‖².</summary>
    public double[] Squares { get; } = new double[cells];

    /// <summary>Bounds the rest of the residual, on a function with the mean 0 and the energy 1 in the cell.</summary>
    public double[] Oscillations { get; } = new double[cells];

    /// <summary>What the cell's sources and outflows fail to add up to, as far as the rules see it.</summary>
    public double[] Imbalances { get; } = new double[cells];

    /// <summary>How much more or less that may be.</summary>
    public double[] Doubts { get; } = new double[cells];

    public double MostImbalance(int cell) => Math.Abs(Imbalances[cell]) + Doubts[cell];
}

/// <summary>What one rank sums over its cells and faces, for the solution and the adjoint, or for one candidate alone.</summary>
internal sealed class Ledger(Candidate[] candidates, int cells)
{
    public Candidate[] Candidates => candidates;

    public Residuals[] Residuals { get; } = Array.ConvertAll(candidates, _ => new Residuals(cells));

    public bool HasAdjoint => candidates.Length > 1;

    /// <summary>(R, R*).</summary>
    public double Product { get; set; }

    /// <summary>The goal of the candidate u, with its residual tested by the adjoint's.</summary>
    public double Value { get; private set; }

    /// <summary>The sum of the sizes of its terms, which its round-off goes with.</summary>
    public double Size { get; private set; }

    /// <summary>By cell, how far quadrature may have moved <see cref="Value"/>.</summary>
    public double[] Slack { get; } = new double[cells];

    public double[] Volumes { get; } = new double[cells];

    /// <summary>By cell, one over the root of the least eigenvalue of A.</summary>
    public double[] Softness { get; } = new double[cells];

    public Flaw Flaw { get; private set; }

    public void AddToValue(double term) => (Value, Size) = (Value + term, Size + Math.Abs(term));

    public void Note(Flaw flaw) => Flaw = flaw > Flaw ? flaw : Flaw;
}
