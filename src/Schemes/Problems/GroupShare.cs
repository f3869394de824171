using SplitLsq.Formulas;

namespace SplitLsq.Schemes.Problems;

/// <summary>
/// One over the measure of some cells or faces, which spreads a total evenly over them. It stands in formulas until the mesh
/// has been shared out, refined and measured.
/// </summary>
internal sealed class GroupShare(bool isOnBoundary, string origin) : ExternalFunction
{
    public bool IsOnBoundary => isOnBoundary;

    /// <summary>Where the user wrote the total.</summary>
    public string Origin => origin;

    /// <summary>Of u's mesh; null for all.</summary>
    public int[]? Labels { get; set; }

    public Formula AsFormula() => Formula.Call(this, Formula.Of(Variable.X));

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results) =>
        throw new InvalidOperationException("The mesh has not been measured yet.");

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
}
