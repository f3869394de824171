using System.Runtime.InteropServices;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Results;

/// <summary>What the u stage knows of the run so far. It is plain numbers, and checkpoints hold them in this order.</summary>
internal record struct Progress
{
    public Clock Clock;

    /// <summary>The steps really taken, and those thrown away.</summary>
    public double Substeps, Rejected;

    /// <summary>The nonlinear iterations of the steps taken: their sum, and the most in one.</summary>
    public double Iterations, MostIterations;

    /// <summary>The estimated error of u from time stepping: now, and the largest at an output time.</summary>
    public double Error, ErrorAtOutputs;

    /// <summary>The sum of the sizes of all steps' errors, as far as they last.</summary>
    public double Spent;

    /// <summary>The range of u at its nodes: now, and over the run.</summary>
    public Bounds Range, Extremes;

    /// <summary>The same with what the boundary and a preview promise, and the widest range of a step that was thrown away.</summary>
    public Bounds Expected;

    public double WidestTrial;

    /// <summary>The range that the data allow.</summary>
    public Bounds Allowed;

    /// <summary>How far u has been outside it at most, and when.</summary>
    public double Excess, ExcessTime;

    /// <summary>The end of the first step that hid a pulse in the data, or 0.</summary>
    public double HiddenPulseTime;

    public static int Length => Marshal.SizeOf<Progress>() / sizeof(double);

    /// <summary>What errors are measured by. A range that is mere round-off of u counts as larger than it is.</summary>
    public readonly double Span => SpanOf(Extremes);

    /// <summary>The error at the end or at an output time, as a share of the range of u.</summary>
    public readonly double TimeError => Span == 0 ? 0 : Math.Max(Error, ErrorAtOutputs) / Span;

    public static double SpanOf(Bounds range) => Math.Max(range.Width, 1e-9 * range.Magnitude);

    public static Progress From(ReadOnlySpan<double> numbers) => MemoryMarshal.Cast<double, Progress>(numbers)[0];

    public readonly void CopyTo(Span<double> numbers) => MemoryMarshal.Cast<double, Progress>(numbers)[0] = this;
}
