using SplitLsq.Schemes.Halves;

namespace SplitLsq.Schemes.Goals;

/// <summary>Fields that are offered as the solution for some data, on the u side. The bound holds however poor they are.</summary>
/// <param name="Data">Null for the problem's own.</param>
/// <param name="U">Continuous but for contacts; null for zero.</param>
/// <param name="AcrossContacts">See <see cref="UJoints.AcrossContacts"/>.</param>
/// <param name="Flux">In H(div).</param>
/// <param name="CellValue">The u that a sink takes in the flux's balance.</param>
internal sealed record Candidate(PlainData? Data, double[]? U, double[][]? AcrossContacts, double[] Flux, double[] CellValue);
