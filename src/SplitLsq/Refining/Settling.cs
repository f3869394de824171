using SplitLsq.Runs;

namespace SplitLsq.Refining;

/// <summary>
/// Judges a goal that has no adjoint by how far its value moves from mesh to mesh. Refinement then follows the error of the
/// fields, and may pass over the cells that matter to the goal. So only a round that cuts every cell shows that it has settled.
/// </summary>
internal sealed class Settling
{
    // One bisection of every cell takes away at least about a third of the error.
    private const double LeftPerMove = 2;

    // A round may bring the value's movement down by so much.
    private const double Reach = 5;

    private readonly List<Entry> entries = [];
    private bool wasMisled;

    /// <summary>The estimated error of the last value; null until there is an earlier mesh that was clearly worse.</summary>
    public double? Error { get; private set; }

    public bool IsConfirmed { get; private set; }

    /// <summary>How far all the earlier values are from the last.</summary>
    public double Spread => MovedSince(0);

    /// <param name="estimate">Of the fields' error in space, in any norm.</param>
    /// <param name="isUniform">Whether every cell of the mesh before was cut.</param>
    public void Add(GoalRound round, double estimate, bool isUniform)
    {
        entries.Add(new Entry(round.Cells, round.Value, estimate, isUniform));
        double lastMove = MovedSince(Math.Max(entries.Count - 2, 0));
        wasMisled |= isUniform && lastMove > Error;

        // Two rounds can agree by chance, so that mesh is at least two back.
        bool IsWorse(Entry entry) => entry.Cells <= round.Cells / (entry.Estimate >= 2 * estimate ? 2.0 : 8.0);
        int first = entries[..Math.Max(entries.Count - 2, 0)].FindLastIndex(IsWorse);
        Error = first < 0 ? null : Math.Max(MovedSince(first), isUniform ? LeftPerMove * lastMove : 0);
        IsConfirmed = first >= 0 && entries[(first + 1)..].Exists(entry => entry.IsUniform);
    }

    /// <summary>Whether the next round should cut every cell.</summary>
    public bool WantsUniform(double allowed) => !entries[^1].IsUniform && (wasMisled || Error <= Reach * allowed);

    private double MovedSince(int first) => entries[first..].Max(entry => Math.Abs(entry.Value - entries[^1].Value));

    private sealed record Entry(long Cells, double Value, double Estimate, bool IsUniform);
}
