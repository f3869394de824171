namespace SplitLsq.Elements;

/// <summary>
/// A matrix that is the same for every cell, applied to a batch of cells. All work on the reference cell is one of these:
/// sampling a field, integrating a load, or forming a cell matrix from coefficients at the points.
/// </summary>
internal sealed class LaneMap
{
    // Entries this small beside the largest are zeros of the basis, blurred by round-off.
    private const double Noise = 1e-14;

    private readonly int inputs;
    private readonly int[] ends;
    private readonly int[] columns;
    private readonly double[] weights;

    public LaneMap(int outputs, int inputs, Func<int, int, double> entry)
    {
        this.inputs = inputs;
        ends = new int[outputs];
        List<int> kept = [];
        List<double> values = [];
        var row = new double[inputs];
        for (int output = 0; output < outputs; output++)
        {
            double largest = 0;
            for (int input = 0; input < inputs; input++) largest = Math.Max(largest, Math.Abs(row[input] = entry(output, input)));
            for (int input = 0; input < inputs; input++)
            {
                if (Math.Abs(row[input]) <= Noise * largest) continue;
                kept.Add(input);
                values.Add(row[input]);
            }

            ends[output] = kept.Count;
        }

        (columns, weights) = ([.. kept], [.. values]);
    }

    public unsafe void Apply(ReadOnlySpan<Lanes> input, Span<Lanes> output, bool add = false)
    {
        fixed (Lanes* source = input[..inputs], target = output[..ends.Length])
        fixed (int* column = columns)
        fixed (double* weight = weights)
        {
            nint at = 0;
            for (int row = 0; row < ends.Length; row++)
            {
                Lanes sum = add ? target[row] : default;
                for (nint end = ends[row]; at < end; at++) sum = Lanes.MultiplyAdd(new Lanes(weight[at]), source[column[at]], sum);
                target[row] = sum;
            }
        }
    }
}
