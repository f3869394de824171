namespace SplitLsq.Algebra;

/// <summary>The numbers went wrong: a value is not finite, a coefficient lost its sign, or a solver did not converge.</summary>
/// <param name="isCollective">All ranks of the solve throw it, so they can go on together.</param>
internal sealed class SolveException(string message, bool isCollective = false) : Exception(message)
{
    public bool IsCollective => isCollective;
}
