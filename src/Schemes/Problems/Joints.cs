using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Problems;

/// <summary>u on one side is u on the other plus a jump, which depends on t alone.</summary>
internal sealed record Period(PeriodicSides Sides, Coefficient Jump)
{
    public bool HasJump => Jump.Components[0].ConstantValue != 0;
}

/// <summary>Where one mesh is joined otherwise than its cells say: parted by contacts, and wrapped round by periodic faces.</summary>
/// <param name="Contacts">The conductance, by face label.</param>
internal sealed record Joints(IReadOnlyDictionary<int, Coefficient> Contacts, IReadOnlyList<Period> Periods)
{
    public static Joints None { get; } = new(new Dictionary<int, Coefficient>(), []);

    public IReadOnlyList<string> ContactNames { get; init; } = [];

    public bool IsEmpty => Contacts.Count + Periods.Count == 0;

    public bool HasJump => Periods.Any(period => period.HasJump);

    public IEnumerable<Coefficient> Coefficients => Contacts.Values.Concat(Periods.Select(period => period.Jump));

    public bool IsPeriodic(int label) => Periods.Count > 0 && Periods.Any(period => period.Sides.Has(label));

    /// <summary>A contact that is no crack.</summary>
    public bool Resists(int label) => Contacts.ContainsKey(label) && !IsCrack(label);

    /// <summary>A contact that nothing ever crosses.</summary>
    public bool IsCrack(int label) => Contacts.TryGetValue(label, out var conductance) && conductance.Components[0].ConstantValue == 0;
}
