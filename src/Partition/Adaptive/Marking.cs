using SplitLsq.Parallel;

namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// Says how often to bisect each cell: until its children's errors are expected to be below one level, which is the highest that
/// meets the aim. The level is found from a histogram, so no rank sees another's cells. A cell at a singular corner gains far less
/// from a bisection, so it is graded towards that corner, which would else take a round for each step.
/// </summary>
internal sealed class Marking
{
    private const int BinsPerOctave = 8, Bins = 64 * BinsPerOctave;

    // Of a cell's size, in one refinement. Where the error never falls, the digits of the coordinates must last for all rounds.
    private const int MostHalvings = 2, MostHalvingsAtCorner = 8, MostHalvingsIfUnbounded = 3;

    // About so many cells are added for each that is asked for, as neighbours are cut to fit.
    private const double Closure = 1.5;

    private readonly Communicator ranks;
    private readonly RefinementAim aim;
    private readonly int[] bins, headroom, singular;
    private readonly double[] counts = new double[Bins], sums = new double[Bins];
    private readonly int dimension;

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
        dimension = part.Mesh.Dimension;
        gain = 2.0 * aim.Order / dimension;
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
        singular = SingularCorners.Find(part, Array.ConvertAll(bins, bin => -bin), lead: 2 * BinsPerOctave);
    }

    /// <summary>Collective. The bisections of each cell, and how many cells they add on all ranks: no more than the room.</summary>
    public (Request[] Wanted, double Added) Choose(double room)
    {
        int level = -1;
        while (level + 2 < Bins && FallsShort(level) && Added(level + 1) <= room) level++;
        var wanted = new Request[bins.Length];
        for (int cell = 0; cell < wanted.Length; cell++)
        {
            int atCorner = singular[cell] < 0 ? 0 : Math.Min(Grading(bins[cell], level), headroom[cell]);
            wanted[cell] = new Request(Math.Min(Bisections(bins[cell], level), headroom[cell]), atCorner, singular[cell]);
        }

        return (wanted, ranks.Sum(wanted.Sum(request => request.AddedCells)));
    }

    private bool FallsShort(int level)
    {
        double left = Left(level) / Left(-1);
        return left > aim.Remainder || (left > aim.Enough && Closure * Added(level) < (aim.Growth - 1) * counts.Sum());
    }

    private int Bisections(int bin, int level) =>
        bin > level ? 0 : Math.Min(MostHalvings * dimension, 1 + (int)((level - bin) / (BinsPerOctave * (1 + gain))));

    // At the end of a slit, as strong a singularity as one material has, the squared error only halves with the cell's size.
    private int Grading(int bin, int level) => Math.Clamp(
        dimension * (level - bin) / BinsPerOctave, 0, dimension * (aim.MayBeUnbounded ? MostHalvingsIfUnbounded : MostHalvingsAtCorner));

    private double Left(int level) => sums.Select((sum, bin) => sum * double.Exp2(-gain * Bisections(bin, level))).Sum();

    private double Added(int level) => counts.Select((count, bin) => count * (Math.ScaleB(1, Bisections(bin, level)) - 1)).Sum();
}
