using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Coordinate bisection of cells that are spread over the ranks. Each cut is found by counting, so no rank gathers any.</summary>
internal static class CoordinateCuts
{
    private const int Bins = 32;

    // So many narrowings use up the digits of a coordinate.
    private const int MostNarrowings = 11;

    // A cut may miss its place by this share of the cells that it divides.
    private const double Slack = 0.002;

    // Cuts lean a little, as a whole row of cells would otherwise have to go to one side.
    private static readonly Triple Lean = new(1.13e-6, 1.71e-6, 0.59e-6);

    /// <summary>Collective. The part of each cell.</summary>
    public static int[] Split(Communicator ranks, Mesh mesh, int parts)
    {
        // A set of cells is known by the first of the parts that it is still to be cut into.
        var sets = new int[mesh.CellCount];
        if (parts == 1) return sets;
        var centres = new Triple[sets.Length];
        for (int cell = 0; cell < sets.Length; cell++) centres[cell] = mesh.Centre(cell);
        var sizes = new int[parts];
        for (sizes[0] = parts; Array.Exists(sizes, size => size > 1);)
        {
            var directions = FindDirections(ranks, centres, sets, parts);
            double[] keys = [.. centres.Select((centre, cell) => centre.Dot(directions[sets[cell]]))];
            double[] cuts = FindCuts(ranks, keys, sets, sizes);
            for (int cell = 0; cell < sets.Length; cell++) sets[cell] += keys[cell] >= cuts[sets[cell]] ? sizes[sets[cell]] / 2 : 0;
            for (int set = parts - 1; set >= 0; set--)
            {
                if (sizes[set] < 2) continue;
                int half = sizes[set] / 2;
                sizes[set + half] = sizes[set] - half;
                sizes[set] = half;
            }
        }

        return sets;
    }

    // Along the axis on which the centres of a set lie farthest from their mean.
    private static Triple[] FindDirections(Communicator ranks, Triple[] centres, int[] sets, int parts)
    {
        double[] sums = new double[4 * parts], spreads = new double[3 * parts];
        for (int cell = 0; cell < sets.Length; cell++)
            for (int axis = 0; axis < 4; axis++) sums[4 * sets[cell] + axis] += axis < 3 ? centres[cell][axis] : 1;
        ranks.AllReduce(sums.AsSpan(), Reduction.Sum);
        for (int cell = 0; cell < sets.Length; cell++)
        {
            int set = sets[cell];
            for (int axis = 0; axis < 3; axis++)
                spreads[3 * set + axis] += Math.Abs(centres[cell][axis] - sums[4 * set + axis] / sums[4 * set + 3]);
        }

        ranks.AllReduce(spreads.AsSpan(), Reduction.Sum);
        return [.. spreads.Chunk(3).Select(spread => Array.IndexOf(spread, spread.Max()) switch
        {
            0 => new Triple(1, 0, 0) + Lean,
            1 => new Triple(0, 1, 0) + Lean,
            _ => new Triple(0, 0, 1) + Lean,
        })];
    }

    private static double[] FindCuts(Communicator ranks, double[] keys, int[] sets, int[] sizes)
    {
        double[] lows = new double[sizes.Length], highs = new double[sizes.Length];
        Array.Fill(lows, double.MaxValue);
        Array.Fill(highs, double.MinValue);
        for (int cell = 0; cell < keys.Length; cell++)
        {
            lows[sets[cell]] = Math.Min(lows[sets[cell]], keys[cell]);
            highs[sets[cell]] = Math.Max(highs[sets[cell]], keys[cell]);
        }

        ranks.AllReduce(lows.AsSpan(), Reduction.Min);
        ranks.AllReduce(highs.AsSpan(), Reduction.Max);
        for (int narrowing = 0; narrowing < MostNarrowings; narrowing++)
            if (Narrow(ranks, keys, sets, sizes, lows, highs)) break;
        return lows;
    }

    // Keeps of each set's range the bin that holds its cut, and says whether all those bins are nearly empty.
    private static bool Narrow(Communicator ranks, double[] keys, int[] sets, int[] sizes, double[] lows, double[] highs)
    {
        const int Row = Bins + 2;
        var counts = new long[Row * sizes.Length];
        for (int cell = 0; cell < keys.Length; cell++)
        {
            double low = lows[sets[cell]], high = highs[sets[cell]], key = keys[cell];
            int bin = key < low ? 0 : key > high ? Bins + 1 : 1 + (high > low ? Math.Min((int)(Bins * (key - low) / (high - low)), Bins - 1) : 0);
            counts[Row * sets[cell] + bin]++;
        }

        ranks.AllReduce(counts.AsSpan(), Reduction.Sum);
        bool isDone = true;
        for (int set = 0; set < sizes.Length; set++)
        {
            long[] row = counts[(Row * set)..(Row * set + Row)];
            if (sizes[set] < 2 || row.Sum() == 0) continue;
            long wanted = row.Sum() * (sizes[set] / 2) / sizes[set];
            int bin = 1;
            for (long below = row[0]; bin < Bins && below + row[bin] <= wanted; bin++) below += row[bin];
            double width = (highs[set] - lows[set]) / Bins;
            lows[set] += (bin - 1) * width;
            highs[set] = lows[set] + width;
            isDone &= row[bin] <= Math.Max(1, Slack * row.Sum());
        }

        return isDone;
    }
}
