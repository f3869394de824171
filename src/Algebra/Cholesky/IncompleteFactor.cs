using System.Numerics;
using System.Runtime.CompilerServices;
using SplitLsq.Parallel;

namespace SplitLsq.Algebra.Cholesky;

/// <summary>
/// An incomplete Cholesky factor of a whole distributed matrix. The rows between ranks are eliminated last, along a
/// <see cref="RankTree"/>, so no coupling is lost at a border. A row's position is its place in the order of elimination.
/// </summary>
internal sealed unsafe class IncompleteFactor
{
    // Of the entries in a sweep. Subnormal numbers would slow it down.
    private const float Negligible = 1e-25f;

    // The less is added to the diagonal the better the factor, unless a pivot fails.
    private static readonly Safeguard[] Safeguards = [new(0.02, 1e-6), new(0.15, 1e-5), new(1, 1e-3)];

    private readonly IndexMap map;
    private readonly RankTree tree;
    private readonly int entriesPerColumn;
    private readonly int[] interiorRows, positionOf;
    private readonly float[] rowScales, work;

    // The exchange with each rank that reports here, and at the end the one with this rank's parent. Each follows so many pivots.
    private readonly List<(int Pivots, Exchanger<float> Up, Exchanger<float> Down)> links = [];
    private SparseColumns? factor;
    private float[] inverseDiagonal = [];

    /// <summary>Collective. Takes only the pattern.</summary>
    /// <param name="entriesPerColumn">About how many the factor may have.</param>
    public IncompleteFactor(DistributedMatrix matrix, int entriesPerColumn)
    {
        (map, tree, this.entriesPerColumn) = (matrix.Map, new RankTree(matrix), entriesPerColumn);
        interiorRows = BandOrder.Of(matrix.Rows, [.. tree.Stages.Select((stage, index) => index >= map.Owned || stage > 0)]);
        (positionOf, rowScales, work) = (new int[map.Local], new float[map.Local], new float[interiorRows.Length + tree.AllKeys.Length]);
        for (int position = 0; position < interiorRows.Length; position++) positionOf[interiorRows[position]] = position;
        for (int i = 0; i < tree.OuterIndices.Length; i++) positionOf[tree.OuterIndices[i]] = Position(tree.OwnKeys[i]);

        int pivots = interiorRows.Length;
        foreach (var merge in tree.Merges)
        {
            Link(pivots, [], [new Route(merge.Rank, Array.ConvertAll(merge.TheirKeys, Position))]);
            pivots += merge.Pivots;
        }

        Link(pivots, tree.Parent < 0 ? [] : [new Route(tree.Parent, [.. Enumerable.Range(pivots, work.Length - pivots)])], []);
    }

    /// <summary>Collective.</summary>
    public void Fill(DistributedMatrix matrix, double scale)
    {
        var weights = new double[map.Local];
        for (int row = 0; row < map.Owned; row++) weights[row] = 1 / Math.Sqrt(matrix.Rows.Values[matrix.Rows.Find(row, row)]);
        map.Spread(weights);
        for (int row = 0; row < map.Owned; row++) rowScales[row] = (float)(weights[row] / Math.Sqrt(scale));
        foreach (var safeguard in Safeguards)
        {
            factor?.Release();
            var elimination = new IncompleteElimination(work.Length, entriesPerColumn, safeguard);
            Eliminate(matrix.Rows, weights, elimination);
            elimination.Release();
            (factor, inverseDiagonal) = (elimination.Factor, elimination.InverseDiagonal);
            if (!map.Ranks.Any(elimination.HasBrokenDown)) return;
        }
    }

    /// <summary>Collective. Adds <paramref name="weight"/> (L Lᵀ)⁻¹ b to the owned entries of x.</summary>
    public void AddSolution(ReadOnlySpan<float> b, float weight, Span<float> x)
    {
        work.AsSpan(interiorRows.Length).Clear();
        for (int row = 0; row < map.Owned; row++) work[positionOf[row]] = rowScales[row] * b[row];
        for (int i = 0; i < links.Count; i++)
        {
            Forward(i == 0 ? 0 : links[i - 1].Pivots, links[i].Pivots);
            links[i].Up.Run(work, work, add: true);
        }

        for (int i = links.Count - 1; i >= 0; i--)
        {
            links[i].Down.Run(work, work);
            Backward(i == 0 ? 0 : links[i - 1].Pivots, links[i].Pivots);
        }

        for (int row = 0; row < map.Owned; row++) x[row] += weight * rowScales[row] * work[positionOf[row]];
    }

    private int Position(long key) => interiorRows.Length + Array.BinarySearch(tree.AllKeys, key);

    private void Link(int pivots, Route[] sends, Route[] receives)
    {
        var plan = new ExchangePlan(map.Ranks, sends, receives);
        links.Add((pivots, new Exchanger<float>(plan), new Exchanger<float>(plan.Reversed)));
    }

    private void Eliminate(SparseRows rows, double[] weights, IncompleteElimination elimination)
    {
        int interior = interiorRows.Length, position = 0;
        for (; position < interior; position++)
        {
            for (int row = interiorRows[position], at = rows.Starts[row]; at < rows.Starts[row + 1]; at++)
            {
                int other = rows.Columns[at];
                if (positionOf[other] > position) elimination.Add(positionOf[other], (float)(weights[row] * rows.Values[at] * weights[other]));
            }

            elimination.Eliminate(adapts: true);
        }

        var outer = OuterColumns(rows, weights);
        void AddColumn() => outer[position - interior].ForEach(entry => elimination.Add(entry.Row, entry.Value));
        foreach (var merge in tree.Merges)
        {
            int[] theirs = Array.ConvertAll(merge.TheirKeys, Position);
            foreach (var entry in map.Ranks.ReceiveArray<LowerEntry>(merge.Rank))
                outer[theirs[entry.Column] - interior].Add(new LowerEntry(theirs[entry.Row], theirs[entry.Column], entry.Value));
            for (int end = position + merge.Pivots; position < end; position++)
            {
                AddColumn();
                elimination.Eliminate(adapts: false);
            }
        }

        if (tree.Parent < 0) return;
        (var left, int first) = (new List<LowerEntry>(), position);
        for (; position < work.Length; position++)
        {
            AddColumn();
            elimination.Pass(left);
        }

        map.Ranks.SendArray([.. left.Select(entry => new LowerEntry(entry.Row - first, entry.Column - first, entry.Value))], tree.Parent);
    }

    // This rank's entries between two outer rows. One between two ranks is the business of the higher.
    private List<LowerEntry>[] OuterColumns(SparseRows rows, double[] weights)
    {
        var columns = Array.ConvertAll(tree.AllKeys, _ => new List<LowerEntry>());
        foreach (int row in tree.OuterIndices.Where(index => index < map.Owned))
        {
            for (int at = rows.Starts[row]; at < rows.Starts[row + 1]; at++)
            {
                int other = rows.Columns[at];
                if (other < map.Owned ? positionOf[other] <= positionOf[row] : tree.GhostOwners[other - map.Owned] > map.Ranks.Rank) continue;
                (int first, int last) = (Math.Min(positionOf[row], positionOf[other]), Math.Max(positionOf[row], positionOf[other]));
                columns[first - interiorRows.Length].Add(new LowerEntry(last, first, (float)(weights[row] * rows.Values[at] * weights[other])));
            }
        }

        return columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int from, int to)
    {
        fixed (int* starts = factor!.Starts, rows = factor.Rows)
        fixed (float* values = factor.Values, inverses = inverseDiagonal, x = work)
        {
            for (nint column = from; column < to; column++)
            {
                float known = x[column] = Math.Abs(x[column]) < Negligible ? 0 : x[column] * inverses[column];
                nint at = starts[column], end = starts[column + 1];
                for (; at + Simd.Width <= end; at += Simd.Width) Simd.ScatterAdd(-known * Vector.Load(values + at), x, rows + at);
                for (; at < end; at++) x[rows[at]] -= known * values[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int from, int to)
    {
        fixed (int* starts = factor!.Starts, rows = factor.Rows)
        fixed (float* values = factor.Values, inverses = inverseDiagonal, x = work)
        {
            for (nint column = to - 1; column >= from; column--)
            {
                var sums = Vector<float>.Zero;
                nint first = starts[column], at = starts[column + 1] - Simd.Width;
                for (; at >= first; at -= Simd.Width) sums = Vector.MultiplyAddEstimate(Vector.Load(values + at), Simd.Gather(x, rows + at), sums);
                float rest = x[column] - Simd.Sum(sums);
                for (at += Simd.Width - 1; at >= first; at--) rest -= values[at] * x[rows[at]];
                x[column] = Math.Abs(rest) < Negligible ? 0 : rest * inverses[column];
            }
        }
    }
}
