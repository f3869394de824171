using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>Reads [equation] and the [region] tables into a material for each cell label of each mesh.</summary>
internal sealed class MaterialReader
{
    /// <summary>The most operations from which a source is derived. Its second derivatives have some forty times as many.</summary>
    public const int MaxDerivedOperations = 20_000;

    // Powers add where regions overlap, so each is kept under its own key, which starts with this.
    private const string Power = "power";

    private readonly CaseFindings findings;
    private readonly CoefficientReader coefficients;
    private readonly string casePlace;
    private readonly Layer equation;
    private readonly int? dimension;
    private readonly bool isAxisymmetric;
    private readonly Dictionary<Coefficient?[], Material> distinct = new(CoefficientsComparer.Instance);
    private Coefficient? someExact;
    private bool someWithoutExact;

    /// <param name="root">The whole case.</param>
    public MaterialReader(Setting root, Section top, CoefficientReader coefficients, CaseMesh[] meshes, bool isAxisymmetric)
    {
        this.isAxisymmetric = isAxisymmetric;
        (findings, casePlace, this.coefficients) = (root.Scope.Findings, root.Origin, coefficients);
        dimension = meshes.FirstOrDefault()?.Summary.Dimension;
        equation = ReadLayer(top["equation"], labels: null);
        if (SteadyStart is not null && top["time"] is null)
            SteadyStart.Error("the case has no [time], so all of it is steady.");
        var lookups = Array.ConvertAll(meshes, mesh => new GroupLookup<Layer>(mesh, "region"));
        foreach (var table in top["region"]?.Entries() ?? [])
        {
            int[][] groups = Array.ConvertAll(lookups, lookup => lookup.Find(table));
            var layer = ReadLayer(table, lookups.FirstOrDefault()?.LabelsOf(groups[0]) ?? []);
            for (int mesh = 0; mesh < meshes.Length; mesh++)
                lookups[mesh].Attach(groups[mesh], layer);
        }

        ByMesh = Array.ConvertAll(lookups, lookup => Resolve(lookup, meshes[0].Summary.Dimension));
        if (top["region"] is { } regions && lookups is [var first, ..] && !findings.HasErrors)
        {
            var given = first.ByLabel().Select((layers, label) => label > 0 || first.Table.Unlabelled > 0 ? Merge(layers) : []);
            BuiltInMaterials.Warn(regions, first.Table, [.. given.Select(values => values.Keys)], isSteady: top["time"] is null);
        }

        if (someExact is not null && someWithoutExact)
            findings.Error(someExact.Origin, "some cells have no exact solution. Give one in [equation], or in every region.");
    }

    public Material[][] ByMesh { get; }

    /// <summary>The key that has the run start from its steady state, if one does.</summary>
    public Setting? SteadyStart { get; private set; }

    /// <summary>Whether any table gives exact, even with an error.</summary>
    public bool HasExact { get; private set; }

    /// <summary>The distinct materials; without a mesh, that of [equation].</summary>
    public IEnumerable<Material> All => ByMesh.Length > 0 ? distinct.Values : [Plain(equation.Values)];

    private static Coefficient? UnlessZero(Coefficient? coefficient) =>
        coefficient?.Components.All(component => component.ConstantValue == 0) == false ? coefficient : null;

    /// <param name="labels">Null for [equation].</param>
    private Layer ReadLayer(Setting? table, int[]? labels)
    {
        var section = new Section(table, CaseKeys.Equation);
        var layer = new Layer(table?.Name ?? "", []);
        HasExact |= section["exact"] is not null;
        foreach (var setting in CaseKeys.Equation.Select(key => section[key]).OfType<Setting>())
        {
            var coefficient = setting.Name switch
            {
                "capacity" or "density" or "specific_heat" => coefficients.Scalar(setting, Sign.Positive),
                "diffusion" => coefficients.Tensor(setting, Sign.Positive),
                "velocity" => coefficients.Vector(setting),
                "memory" or "relaxation" => coefficients.Tensor(setting, Sign.NotNegative),
                "source" => coefficients.Scalar(setting),
                "angle" or "axes" => MaterialAxes.Read(setting, coefficients, dimension),
                "where" => null,
                "initial" when IsSteadyWord(setting) => StartSteady(setting, isInRegion: labels is not null),
                "initial" when SteadyStart is not null => setting.Refuse<Coefficient>("the whole body starts steady, as [equation] says."),
                "latent_heat" => coefficients.Known(setting) is { } latent && latent.DependsOn(Variable.T)
                    ? setting.Refuse<Coefficient>("this may depend on x, y and z, but not on t.")
                    : coefficients.Scalar(setting, Sign.NotNegative),
                "melting" => ReadMelting(setting),
                Power => Spread(setting, labels),
                _ => coefficients.Known(setting),
            };
            if (coefficient is not null)
                layer.Values[setting.Name switch { "angle" => MaterialAxes.Key, Power => $"{Power} of {table!.Key}", var name => name }] = coefficient;
        }

        return layer;
    }

    // A parameter of that name wins.
    private static bool IsSteadyWord(Setting setting) => setting.Value is TextValue text
        && text.Text.Trim().Equals("steady", StringComparison.OrdinalIgnoreCase) && !setting.Scope.Declares(text.Text.Trim());

    private static Coefficient? ReadMelting(Setting setting) => setting.Each(item => item.Number()) switch
    {
        null => null,
        [var point] => new Coefficient([point, point], setting.Origin),
        [var low, var high] when low <= high => new Coefficient([low, high], setting.Origin),
        _ => setting.Refuse<Coefficient>("expected one value, or a range as [low, high]."),
    };

    private Coefficient? StartSteady(Setting setting, bool isInRegion)
    {
        if (isInRegion) setting.Error("only the whole body can start steady. Say so in [equation].");
        else SteadyStart = setting;
        return null;
    }

    private Coefficient? Spread(Setting setting, int[]? labels) => coefficients.InTime(setting) is { } power
        ? power with { Components = [power.Components[0] * new GroupShare(isOnBoundary: false, setting.Origin) { Labels = labels }.AsFormula()] }
        : null;

    private Material WithMelting(Material material, Dictionary<string, Coefficient> values)
    {
        Coefficient? latent = values.GetValueOrDefault("latent_heat"), range = values.GetValueOrDefault("melting");
        if (latent is not null && range is null) findings.Error(latent.Origin, "melting is missing: the value of u, or the range, at which it is taken up.");
        if (latent is null || range is null) return material;
        var melting = new Melting(latent, range.Components[0].ConstantValue!.Value, range.Components[1].ConstantValue!.Value);
        if (melting.Low == melting.High && values.ContainsKey("exact"))
            findings.Error(range.Origin, "no source can be derived from exact for a material that melts at one value. Give a range.");
        return melting.AddTo(material);
    }

    private Material[] Resolve(GroupLookup<Layer> lookup, int dimension)
    {
        // Where no cell has label 0, [equation] alone applies nowhere, and must not sway the scheme or the checks.
        var labels = lookup.ByLabel().ToArray();
        if (lookup.Table.Unlabelled == 0 && labels.Length > 1)
            labels[0] = labels[1];
        return Array.ConvertAll(labels, layers => Build(Merge(layers), dimension));
    }

    private Dictionary<string, Coefficient> Merge(Layer[] regions)
    {
        var merged = new Dictionary<string, Coefficient>(equation.Values);
        foreach (var region in regions)
        {
            foreach (var (key, coefficient) in region.Values)
            {
                var first = regions.First(other => other.Values.ContainsKey(key));
                merged[key] = first.Values[key];
                if (!CoefficientsComparer.Same(coefficient, merged[key]))
                    findings.Error(coefficient.Origin, $"the regions {Names.Quote(first.Name)} and {Names.Quote(region.Name)} share cells, but differ in {key} ({merged[key].Origin}).");
            }
        }

        HeatWords.MultiplyCapacity(merged, key => regions.Any(region => region.Values.ContainsKey(key)), findings);
        MaterialAxes.Turn(merged, dimension!.Value);
        return merged;
    }

    private Material Plain(Dictionary<string, Coefficient> values)
    {
        Coefficient Or(string key, double standard) => values.GetValueOrDefault(key) ?? new Coefficient([standard], $"{casePlace}: equation.{key}");
        var initial = Or("initial", 0);
        var powers = values.Where(entry => entry.Key.StartsWith(Power, StringComparison.Ordinal)).Select(entry => entry.Value);
        var source = powers.Aggregate(Or("source", 0), (sum, power) =>
            (sum.Components[0].ConstantValue == 0 ? power : sum) with { Components = [sum.Components[0] + power.Components[0]] });
        return new Material
        {
            Capacity = Or("capacity", 1),
            Diffusion = Or("diffusion", 1),
            Velocity = UnlessZero(values.GetValueOrDefault("velocity")),
            Memory = UnlessZero(values.GetValueOrDefault("memory")),
            Relaxation = UnlessZero(values.GetValueOrDefault("relaxation")),
            Source = source,
            Initial = initial with { Components = [initial.Components[0].Substitute(Variable.T, 0)] },
        };
    }

    private Material Build(Dictionary<string, Coefficient> values, int dimension)
    {
        var material = WithMelting(Plain(values), values);
        var exact = values.GetValueOrDefault("exact");
        someExact ??= exact;
        someWithoutExact |= exact is null;
        Coefficient?[] parts = [material.Capacity, material.Diffusion, material.Velocity, material.Memory, material.Relaxation, material.Source, material.Initial, exact,
            material.Melting?.Latent, material.Melting is null ? null : values["melting"]];
        if (distinct.TryGetValue(parts, out var same))
            return same;

        if (exact is not null && IsSmallEnough(exact, parts, material.Memory is not null))
        {
            var derived = ManufacturedSolution.Apply(material, exact, dimension, isAxisymmetric);
            if (values.ContainsKey("initial") && !CoefficientsComparer.Same(material.Initial, derived.Initial))
                findings.Warn(material.Initial.Origin, "this is not used: the initial value is taken from exact.");
            material = derived;
        }

        return distinct[parts] = material;
    }

    private bool IsSmallEnough(Coefficient exact, Coefficient?[] parts, bool withMemory)
    {
        long operations = FormulaWalk.Nodes(parts.SelectMany(part => part?.Components ?? [])).Count
            + (withMemory ? (long)TimeIntegral.GaussPoints * FormulaWalk.Nodes(exact.Components).Count : 0);
        if (operations > MaxDerivedOperations)
            findings.Error(exact.Origin, $"with its coefficients{(withMemory ? " and its integral over time" : "")} it has {operations} operations; a source is derived from at most {MaxDerivedOperations}.");
        return operations <= MaxDerivedOperations;
    }

    /// <summary>The coefficients that one table gives.</summary>
    private sealed record Layer(string Name, Dictionary<string, Coefficient> Values);
}
