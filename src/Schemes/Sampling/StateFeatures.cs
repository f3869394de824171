using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>The values of u at which a coefficient jumps, bends, peaks or has a pole. They are found as far as u has ranged.</summary>
internal sealed class StateFeatures
{
    private const double Finest = 1e-30;

    // Every search halves this, so that all ranks find the same cuts.
    private static readonly Bounds Whole = new(-Math.ScaleB(1, 100), Math.ScaleB(1, 100));

    private readonly IntervalProgram everywhere, atPoint;
    private readonly bool movesAbout;
    private Bounds covered = Bounds.Nothing;
    private Features? known;

    public StateFeatures(Coefficient coefficient)
    {
        var formula = coefficient.Components.Aggregate((sum, component) => sum + component);
        Variable[] others = [Variable.X, Variable.Y, Variable.Z, Variable.T];
        everywhere = new IntervalProgram(formula, others);
        atPoint = new IntervalProgram(formula);
        movesAbout = FormulaWalk.Nodes(formula).Exists(node => IsFeature(node) && Array.Exists(others, DecidedBy(node).DependsOn));
    }

    /// <summary>Whether any point of a batch may have a cut between its two values.</summary>
    public bool MayLieBetween(CellMap cells, double t, in Values a, in Values b)
    {
        var span = RangeOf(a.All).With(RangeOf(b.All));
        if (!(span.Magnitude < Whole.High)) return false;
        if (!movesAbout) return Cover(span).Cuts is var cuts && cuts.CountUpTo(span.High) > cuts.CountUpTo(Math.BitDecrement(span.Low));
        Span<Bounds> box = [0, 0, 0, t, span];
        for (int axis = 0; axis < cells.Workspace.Dimension; axis++) box[axis] = RangeOf(cells.Position[axis]);
        return atPoint.Over(box).Roughness != Roughness.None;
    }

    /// <summary>Features that include all those within a span, at one point of a batch.</summary>
    public Features Within(Bounds span, CellMap cells, int point, double t)
    {
        if (!movesAbout) return Cover(span);
        Bounds[] box = [0, 0, 0, t, span];
        for (int axis = 0; axis < cells.Workspace.Dimension; axis++) box[axis] = Lanes.Numbers(cells.Position[axis])[point];
        return new Features(atPoint, Variable.U, span, span, 1e-10 * span.Width, box);
    }

    /// <summary>Whether the coefficient has a pole at a break, or no value beyond it.</summary>
    public bool IsWall(Bounds place, CellMap cells, int point, double t)
    {
        Span<Bounds> box = [0, 0, 0, t, place + new Bounds(-place.Width, place.Width)];
        for (int axis = 0; axis < cells.Workspace.Dimension; axis++) box[axis] = Lanes.Numbers(cells.Position[axis])[point];
        if (!double.IsFinite(atPoint.Over(box).Values.Width)) return true;
        box[(int)Variable.U] = place.Low - place.Width;
        if (double.IsNaN(atPoint.Over(box).Values.Width)) return true;
        box[(int)Variable.U] = place.High + place.Width;
        return double.IsNaN(atPoint.Over(box).Values.Width);
    }

    private static bool IsFeature(Formula node) => DecidedBy(node).DependsOn(Variable.U) && node.Operation
        is not (Operation.Variable or Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate or Operation.If)
        && node.Function is not DelegateFunction;

    private static Formula DecidedBy(Formula node) => node.Operation == Operation.Divide ? node.Operands[1] : node;

    private static Bounds RangeOf(Span<Lanes> entries) => new(
        TensorPrimitives.Min<double>(Lanes.Numbers(entries)),
        TensorPrimitives.Max<double>(Lanes.Numbers(entries)));

    private Features Cover(Bounds span)
    {
        if (known is not null && covered.Low <= span.Low && span.High <= covered.High) return known;
        covered = covered.With(span);
        covered += new Bounds(-covered.Width, covered.Width);
        return known = new Features(everywhere, Variable.U, Whole, covered, Finest);
    }
}
