namespace SplitLsq.Schemes.Results;

/// <summary>
/// One rank's share of something that a scheme remembers, in a form that does not depend on the partition:
/// <paramref name="Width"/> numbers for each cell. Every rank lists the same fields; one that it does not hold has no cells.
/// </summary>
/// <param name="CellIds">The cells' numbers in the whole mesh.</param>
/// <param name="IsOptional">It serves only the estimate of the error, and format 1 lacks it.</param>
internal sealed record StateField(string Name, int Width, long[] CellIds, double[] Values, bool IsOptional = false);
