namespace SplitLsq.Partition.Adaptive;

/// <summary>
/// How a tetrahedron and all that descend from it are bisected, after Arnold, Mukherjee and Pouly (SIAM J. Sci. Comput. 22, 2000).
/// Each face has a marked edge, on which its two cells agree. The descendants then have only a few shapes, and always fit together.
/// </summary>
/// <param name="A">With <paramref name="B"/>, the corners of the edge to cut, which is marked in both its faces.</param>
/// <param name="PeakA">In the face opposite A, the corner opposite the marked edge.</param>
internal readonly record struct TetrahedronMarks(byte A, byte B, byte PeakA, byte PeakB, bool IsFlagged)
{
    private const int SumOfCorners = 0 + 1 + 2 + 3;

    /// <summary>Marks the greatest edge of the cell, and of each face.</summary>
    /// <param name="rank">Of the edge between two corners. All its cells must give it the same.</param>
    public static TetrahedronMarks ByGreatest(Func<int, int, (double, double)> rank)
    {
        (int A, int B) Greatest(int without)
        {
            (int A, int B) best = (-1, -1);
            for (int a = 0; a < 4; a++)
            {
                for (int b = a + 1; b < 4; b++)
                    if (a != without && b != without && (best.A < 0 || rank(a, b).CompareTo(rank(best.A, best.B)) > 0)) best = (a, b);
            }

            return best;
        }

        byte Peak(int opposite) => Greatest(without: opposite) is var (a, b) ? (byte)(SumOfCorners - opposite - a - b) : default;
        (int first, int second) = Greatest(without: -1);
        return new TetrahedronMarks((byte)first, (byte)second, Peak(first), Peak(second), IsFlagged: false);
    }

    /// <summary>Those of the child in which the new vertex takes the place of one end of the edge.</summary>
    public TetrahedronMarks OfChild(int replaced)
    {
        int kept = A + B - replaced, peak = replaced == A ? PeakA : PeakB;
        int first = 0;
        while (first == replaced || first == peak) first++;
        int second = SumOfCorners - replaced - peak - first;

        // The face between the children lies opposite the end that is kept.
        bool isPlanar = PeakA == PeakB, turns = isPlanar && IsFlagged;
        byte PeakOpposite(int corner) => (byte)(corner == kept && turns ? peak : replaced);
        return new TetrahedronMarks((byte)first, (byte)second, PeakOpposite(first), PeakOpposite(second), isPlanar && !IsFlagged);
    }
}
