namespace SplitLsq.Formulas;

/// <summary>An immutable expression in x, y, z, t and u.</summary>
internal abstract class Formula;
