using SplitLsq.Formulas.Enclosures;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Results;

/// <summary>What a checkpoint keeps of the run so far, besides the fields.</summary>
/// <param name="LastChange">What the last step added to the total.</param>
/// <param name="Turnover">All the energy that has been stored, released, supplied or carried, with no regard to sign.</param>
internal sealed record RunTotals(Balance Total, Balance LastChange, int UIterations, int FluxIterations, double Turnover, Progress Progress)
{
    // Format 1 has only these.
    private const int FirstNumbers = 9;

    public static RunTotals AtStart => new(default, default, 0, 0, 0, new Progress { Extremes = Bounds.Nothing });

    /// <summary>The turnover counts energy where it comes from and where it goes. A u that is constant to round-off has none.</summary>
    public double ImbalanceShare => double.IsNaN(Turnover) ? double.NaN
        : Progress.Extremes.Width < Progress.Span || Turnover == 0 ? 0
        : 2 * Math.Abs(Total.Imbalance) / Turnover;

    /// <summary>The reverse of <see cref="ToNumbers"/>.</summary>
    /// <param name="dt">With <paramref name="step"/> and <paramref name="levels"/>, what format 1 leaves unsaid.</param>
    /// <param name="levels">How many earlier levels of u the scheme reads.</param>
    public static RunTotals From(double[] numbers, int step, double dt, int levels, int order)
    {
        Balance total = new(numbers[0], numbers[1], numbers[2], numbers[3]), last = new(0, numbers[4], numbers[5], numbers[6]);
        var totals = new RunTotals(total, last, (int)numbers[7], (int)numbers[8], Math.Abs(total.Stored) + Math.Abs(total.Source), default);
        if (numbers.Length > FirstNumbers) return totals with { Turnover = numbers[FirstNumbers], Progress = Progress.From(numbers.AsSpan(FirstNumbers + 1)) };
        var clock = new Clock { Time = step * dt, Last = dt, BeforeLast = dt, Order = order, Age = Math.Min(step, levels) };
        return totals with { Progress = AtStart.Progress with { Clock = clock, Substeps = step, Iterations = step } };
    }

    /// <summary>The order is part of the checkpoints' format.</summary>
    public double[] ToNumbers()
    {
        double[] numbers =
        [
            Total.Stored, Total.Source, Total.Outflow, Total.Convected, LastChange.Source, LastChange.Outflow, LastChange.Convected,
            UIterations, FluxIterations, Turnover, .. new double[Progress.Length],
        ];
        Progress.CopyTo(numbers.AsSpan(FirstNumbers + 1));
        return numbers;
    }
}
