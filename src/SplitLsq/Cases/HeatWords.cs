using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>The words of heat conduction that stand for keys of the general equation.</summary>
internal static class HeatWords
{
    private const string Capacity = "capacity", Density = "density", SpecificHeat = "specific_heat";

    /// <summary>The key that a word stands for; any other key stands for itself.</summary>
    public static string Meaning(string key) => key switch
    {
        "conductivity" => "diffusion",
        "temperature" => "value",
        _ => key,
    };

    /// <summary>Turns density and specific_heat into capacity. A region may give one and take the other from [equation].</summary>
    /// <param name="values">Those of [equation], overridden by the regions'.</param>
    /// <param name="inRegion">Whether a key is given by a region.</param>
    public static void MultiplyCapacity(Dictionary<string, Coefficient> values, Func<string, bool> inRegion, CaseFindings findings)
    {
        Coefficient? density = values.GetValueOrDefault(Density), heat = values.GetValueOrDefault(SpecificHeat);
        if ((density ?? heat) is not { } given)
            return;
        if (inRegion(Capacity))
        {
            if (inRegion(Density) || inRegion(SpecificHeat))
                findings.Error(values[Capacity].Origin, "a region that shares cells with this one gives density or specific_heat.");
        }
        else if (density is null || heat is null)
        {
            findings.Error(given.Origin, $"{(heat is null ? SpecificHeat : Density)} is missing: capacity = density × specific_heat.");
        }
        else
        {
            var product = density.Components[0] * heat.Components[0];
            if (product.ConstantValue is { } value && !double.IsNormal(value))
                findings.Error(given.Origin, "density × specific_heat is too large or too small to compute with.");
            values[Capacity] = new Coefficient([product], $"{density.Origin} × {SpecificHeat}");
        }
    }
}
