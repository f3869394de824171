using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>What one refinement is to achieve.</summary>
/// <param name="Order">The error falls as this power of the cells' size, where the solution is smooth.</param>
/// <param name="Remainder">The share of the squared error that may be left.</param>
internal readonly record struct RefinementAim(int Order, double Remainder);

/// <summary>
/// Says how often to bisect each cell: until its children's errors are expected to be below one level, which is the highest that
/// meets the aim. The level is found from a histogram, so no rank sees another's cells.
/// </summary>
internal sealed class Marking
{
    private const int BinsPerOctave = 8, Bins = 64 * BinsPerOctave;

    private readonly Communicator ranks;
    private readonly RefinementAim aim;
    private readonly int[] bins, headroom;
    private readonly double[] counts = new double[Bins], sums = new double[Bins];
    private readonly int mostBisections;

    // A bisection divides the sum of the squared errors by two to this power.
    private readonly double gain;

    /// <summary>Collective.</summary>
    /// <param name="errors">For each cell, squared.</param>
    /// <param name="headroom">For each cell, how many more bisections it can take.</param>
    public Marking(MeshPart part, double[] errors, RefinementAim aim, int[] headroom)
    {
        ranks = part.Ranks;
        this.aim = aim;
        this.headroom = headroom;
        gain = 2.0 * aim.Order / part.Mesh.Dimension;
        mostBisections = 2 * part.Mesh.Dimension;
        errors = [.. errors.Select((error, cell) => headroom[cell] > 0 && double.IsFinite(error) ? error : 0)];
        double largest = ranks.Max(errors.DefaultIfEmpty().Max());
        bins = new int[errors.Length];
        for (int cell = 0; cell < bins.Length; cell++)
        {
            // Cells that symmetry makes equal must not be parted by rounding, so the largest lies in the middle of its bin.
            double share = largest > 0 ? errors[cell] / largest : 1;
            bins[cell] = (int)Math.Min(Bins - 1, 0.47 - BinsPerOctave * Math.Log2(share));
            counts[bins[cell]]++;
            sums[bins[cell]] += share;
        }

        ranks.AllReduce(counts.AsSpan(), Reduction.Sum);
        ranks.AllReduce(sums.AsSpan(), Reduction.Sum);
    }

    /// <summary>Collective. The bisections of each cell, and how many cells they add on all ranks: no more than the room.</summary>
    public (int[] Wanted, double Added) Choose(double room)
    {
        int level = -1;
        while (level + 2 < Bins && Left(level) > aim.Remainder * Left(-1) && Added(level + 1) <= room) level++;
        int[] wanted = [.. bins.Select((bin, cell) => Math.Min(Bisections(bin, level), headroom[cell]))];
        return (wanted, ranks.Sum(wanted.Sum(times => Math.ScaleB(1, times) - 1)));
    }

    private int Bisections(int bin, int level) =>
        bin > level ? 0 : Math.Min(mostBisections, 1 + (int)((level - bin) / (BinsPerOctave * (1 + gain))));

    private double Left(int level) => sums.Select((sum, bin) => sum * double.Exp2(-gain * Bisections(bin, level))).Sum();

    private double Added(int level) => counts.Select((count, bin) => count * (Math.ScaleB(1, Bisections(bin, level)) - 1)).Sum();
}
