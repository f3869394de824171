using System.Numerics;
using System.Runtime.CompilerServices;

namespace SplitLsq.Formulas.Evaluation;

/// <summary>Where an operand lies: a row with a value per point or, with a mask of 0, one vector that serves every point.</summary>
internal readonly unsafe struct Slot(double* start, bool uniform)
{
    private readonly nint mask = uniform ? 0 : -1;

    public double* Start { get; } = start;

    public double this[nint point] => Start[point & mask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Load(nint point) => Vector.Load(Start + (point & mask));
}
