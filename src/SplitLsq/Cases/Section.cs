using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>A table with fixed keys. Opening it notes those that are unknown or exclude each other.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Setting> settings = [];
    private readonly Setting? table;

    // Keys that are not reported as missing, because the error about a misspelling has named them.
    private readonly HashSet<string> suggested = [];

    /// <param name="table">Null, for a table that the case lacks, gives an empty section.</param>
    public Section(Setting? table, string[] keys)
    {
        this.table = table;
        foreach (var setting in table?.Entries() ?? [])
        {
            if (!keys.Contains(setting.Name))
                ReportUnknown(setting, keys);
            else if (CaseKeys.Rivals(table!.Key.Split('.')[0], setting.Name).FirstOrDefault(settings.ContainsKey) is { } rival)
                setting.Error($"this cannot be given together with {rival} ({settings[rival].Value.Place}). Keep one of them.");
            else
                settings[setting.Name] = setting;
        }
    }

    /// <summary>A word that stands for another key is found under that key, and has its name.</summary>
    public Setting? this[string key] =>
        settings.Values.FirstOrDefault(setting => HeatWords.Meaning(setting.Name) == key) is { } found ? found with { Name = key } : null;

    public bool Has(Func<Setting, bool> test) => settings.Values.Any(test);

    /// <summary>The first of the keys that is given. When none is, notes that <paramref name="what"/> is missing.</summary>
    public Setting? Require(string what, params string[] keys)
    {
        var found = keys.Select(key => this[key]).FirstOrDefault(setting => setting is not null);
        if (found is null && table?.Value is TableValue && !suggested.Overlaps(keys))
            table.Error($"{what} is missing.");
        return found;
    }

    private void ReportUnknown(Setting setting, string[] keys)
    {
        string? home = CaseKeys.Home(setting.Name);
        setting.Error(home is null ? $"unknown key. {Names.Suggest(setting.Name, keys)}" : $"unknown key here; it belongs {home}. Valid choices: {Names.List(keys)}.");
        if (Names.Nearest(setting.Name, keys) is { } nearest)
            suggested.Add(nearest);
    }
}
