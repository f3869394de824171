using System.Runtime.CompilerServices;
using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>The interval that data cover along one variable. It remembers how far outside they were asked for.</summary>
internal sealed class AxisRange(Variable variable, double lower, double upper)
{
    private double least = lower, most = upper, keptLeast = lower, keptMost = upper;

    public Variable Variable { get; } = variable;

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;

    /// <summary>How far a point may lie outside by round-off alone.</summary>
    public double Slack { get; } = 1e-9 * (upper - lower) + 1e-14 * Math.Max(Math.Abs(lower), Math.Abs(upper));

    /// <summary>The nearest value inside. NaN stays NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Clamp(double value)
    {
        if (value < Lower)
        {
            least = Math.Min(least, value);
            return Lower;
        }

        if (value > Upper)
        {
            most = Math.Max(most, value);
            return Upper;
        }

        return value;
    }

    /// <summary>The same, for a look that is no use of the data.</summary>
    public double Nearest(double value) => Math.Clamp(value, Lower, Upper);

    /// <summary>Makes the uses so far safe from <see cref="Forget"/>.</summary>
    public void Keep() => (keptLeast, keptMost) = (least, most);

    /// <summary>Drops the uses since <see cref="Keep"/>, which were only trials.</summary>
    public void Forget() => (least, most) = (keptLeast, keptMost);

    /// <summary>Says how the interval was left, or is null when it was not.</summary>
    public string? Departure()
    {
        bool below = least < Lower - Slack, above = most > Upper + Slack;
        string name = Variable.ToString().ToLowerInvariant();
        string reached = below && above ? $"{NumberText.Show(least)} and {NumberText.Show(most)}" : NumberText.Show(below ? least : most);
        return below || above ? $"{name} reached {reached}, but the data cover {NumberText.Show(Lower)} to {NumberText.Show(Upper)}" : null;
    }
}
