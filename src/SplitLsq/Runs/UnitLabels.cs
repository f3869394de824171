using SplitLsq.Cases;

namespace SplitLsq.Runs;

/// <summary>The units of a run's answers, as far as [units] gives them. Each is empty otherwise.</summary>
/// <param name="spanned">The dimensions that measures and outflows cover. They are for a unit of length in each of the others.</param>
internal sealed class UnitLabels(Units units, int spanned)
{
    public string U => units.U ?? "";

    public string Length => units.Length ?? "";

    public string Time => units.Time ?? "";

    public string Outflow => PowerPer(3 - spanned);

    public string Flux => PowerPer(2);

    public static UnitLabels Of(RunPlan plan) => new(plan.Case.Units, plan.Problem.IsAxisymmetric ? 3 : plan.Problem.Dimension);

    /// <summary>Such as "21.5 W".</summary>
    public static string Show(double value, string unit) => $"{Figures.Real(value)} {unit}".TrimEnd();

    /// <summary>An estimated share, such as "0.31 %". Its digits mean nothing once it is tiny.</summary>
    public static string Share(double fraction) => fraction < 1e-6 ? "< 0.0001 %" : Figures.Share(fraction);

    /// <summary>Such as "(0, 0.5) m".</summary>
    public string Place(double[] point) => $"{Figures.Vector(point)} {Length}".TrimEnd();

    private string PowerPer(int lengths) =>
        units.Power is not { } power ? ""
        : lengths == 0 ? power
        : units.Length is not { } length ? $"{power} per unit {(lengths == 1 ? "length" : "area")}"
        : $"{power}/{length}{(lengths == 1 ? "" : "²")}";
}
