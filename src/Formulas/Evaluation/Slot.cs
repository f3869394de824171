using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Evaluation;

/// <summary>Where an operand lies: a row with a value per point or, with a mask of 0, copies of one value that serve every point.</summary>
internal unsafe struct Slot(double* start, bool uniform)
{
    private readonly nint mask = uniform ? 0 : -1;

    public double* Start { get; set; } = start;

    public readonly bool IsUniform => mask == 0;

    public readonly double this[nint point] => Start[point & mask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double>* From(nint point) => (Vector<double>*)(Start + (point & mask));
}
