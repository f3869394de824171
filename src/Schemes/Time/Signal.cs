using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;

namespace SplitLsq.Schemes.Time;

/// <summary>A formula in t alone, through which some of the data change, with its pulses, bends and jumps over the run.</summary>
internal sealed class Signal
{
    // A break across which it changes by less than this share of its range is only a bend.
    private const double SmallestJump = 1e-4;

    private readonly IntervalProgram program;
    private readonly double spread;

    /// <param name="finest">The shortest time that can be told apart.</param>
    public Signal(Formula formula, double end, double finest)
    {
        program = new IntervalProgram(formula);
        IsWave = FormulaWalk.Nodes(formula).TrueForAll(node => node.Operation is Operation.Constant or Operation.Variable or Operation.Sin
            or Operation.Cos or Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate
            || (node.Operation == Operation.Divide && node.Operands[1].ConstantValue is not null));
        var run = new Bounds(0, end);
        Features = new Features(program, Variable.T, run, run, finest / 100);
        spread = Samples(0, end).Select(At).Where(double.IsFinite).Aggregate(Bounds.Nothing, (all, value) => all.With(value)).Width;
        Jumps = Features.Breaks.FindAll(place => Math.Abs(At(place.High + finest) - At(place.Low - finest)) > SmallestJump * spread);
    }

    /// <summary>Whether it is made of sines and sums and products alone.</summary>
    public bool IsWave { get; }

    public Features Features { get; }

    public List<Bounds> Jumps { get; }

    /// <summary>How far it strays from the straight line between two times, and beyond the values there, as shares of its range.</summary>
    /// <param name="enough">The search may end once both are above this.</param>
    public (double Bend, double Pulse) Between(double start, double end, double enough)
    {
        double first = At(start), last = At(end), bend = 0, pulse = 0;
        foreach (double time in Samples(start, end))
        {
            double value = At(time);
            if (!double.IsFinite(value + first + last) || !(spread > 0)) continue;
            bend = Math.Max(bend, Math.Abs(value - double.Lerp(first, last, (time - start) / (end - start))) / spread);
            pulse = Math.Max(pulse, Math.Max(value - Math.Max(first, last), Math.Min(first, last) - value) / spread);
            if (pulse > enough) break;
        }

        return (bend, pulse);
    }

    private double At(double time) => program.Along(Variable.T, time).Values.Low;

    // It is tame between its cuts, so these show all that it does.
    private IEnumerable<double> Samples(double start, double end)
    {
        yield return start;
        for (int cut = Features.Cuts.CountUpTo(start); start < end; cut++)
        {
            double next = cut < Features.Cuts.Count ? Math.Min(Features.Cuts[cut], end) : end;
            yield return (start + next) / 2;
            yield return start = next;
        }
    }
}
