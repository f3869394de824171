using SplitLsq.Parallel;

namespace SplitLsq.Algebra;

/// <summary>
/// Says when a preconditioner that was made for an earlier matrix must be made again. It counts iterations, not seconds, so
/// every rank and every repeat of a run decides alike.
/// </summary>
/// <param name="cost">Of making it, in iterations.</param>
internal sealed class Upkeep(Communicator ranks, double cost)
{
    // Once the diagonal has grown this many times more in one row than in another, the old one is not worth a try.
    private const double WidestDrift = 4;

    private const int LongestRest = 16;

    private float[] inverseDiagonal = [];
    private double spent;
    private int solves, freshIterations, rest, restLeft;
    private bool hasWornOut;

    /// <summary>Whether the matrix has changed since the preconditioner was made.</summary>
    public bool IsBehind { get; private set; }

    public bool IsDue => IsBehind && (hasWornOut || restLeft > 0);

    /// <summary>After so many iterations, an old one has cost more than a new one would.</summary>
    public int Patience => freshIterations + (int)cost;

    /// <summary>By slot: what both sides of the old preconditioner are multiplied by.</summary>
    public float[] Scales { get; private set; } = [];

    public void Made(ReadOnlySpan<double> diagonal, double scale)
    {
        if (inverseDiagonal.Length == 0) (inverseDiagonal, Scales) = (new float[diagonal.Length], new float[diagonal.Length]);
        for (int slot = 0; slot < diagonal.Length; slot++) inverseDiagonal[slot] = (float)(1 / (scale * diagonal[slot]));
        (IsBehind, hasWornOut, spent, solves, restLeft) = (false, false, cost, 0, Math.Max(restLeft - 1, 0));
    }

    /// <summary>Collective.</summary>
    public void MatrixChanged(ReadOnlySpan<double> diagonal, double scale)
    {
        IsBehind = true;
        if (IsDue) return;
        Span<double> ends = [double.NegativeInfinity, double.NegativeInfinity];
        for (int slot = 0; slot < diagonal.Length; slot++)
        {
            double growth = scale * diagonal[slot] * inverseDiagonal[slot];
            Scales[slot] = growth > 0 ? 1 / MathF.Sqrt((float)growth) : 1;
            if (growth > 0) (ends[0], ends[1]) = (double.MaxNative(ends[0], -growth), double.MaxNative(ends[1], growth));
        }

        ranks.AllReduce(ends, Reduction.Max);
        hasWornOut = !(ends[1] < -ends[0] * WidestDrift);
    }

    /// <summary>It has worn out once a solve costs more than the mean of those since it was made, with the making.</summary>
    public void Solved(int iterations)
    {
        if (!IsBehind) freshIterations = iterations;
        bool isDear = IsBehind && iterations * solves >= spent;

        // Where not even the first try pays, it is tried ever more seldom.
        if (IsBehind && iterations >= Patience) restLeft = rest = Math.Min(2 * rest + 2, LongestRest);
        else if (IsBehind) rest = 0;
        hasWornOut |= isDear;
        (spent, solves) = (spent + iterations, solves + 1);
    }
}
