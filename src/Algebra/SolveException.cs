namespace SplitLsq.Algebra;

/// <summary>The numbers went wrong: a value is not finite, a coefficient lost its sign, or a solver did not converge.</summary>
internal sealed class SolveException(string message) : Exception(message);
