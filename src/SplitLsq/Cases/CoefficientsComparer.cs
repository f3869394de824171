using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Compares lists of coefficients by their formulas, wherever those were written.</summary>
internal sealed class CoefficientsComparer : IEqualityComparer<Coefficient?[]>
{
    public static CoefficientsComparer Instance { get; } = new();

    public static bool Same(Coefficient? a, Coefficient? b) => (a?.Components ?? []).SequenceEqual(b?.Components ?? []);

    public bool Equals(Coefficient?[]? x, Coefficient?[]? y) => x?.Length == y?.Length && (x ?? []).Zip(y ?? [], Same).All(same => same);

    public int GetHashCode(Coefficient?[] coefficients)
    {
        var hash = default(HashCode);
        foreach (var formula in coefficients.SelectMany(coefficient => coefficient?.Components ?? []))
            hash.Add(formula);
        return hash.ToHashCode();
    }
}
