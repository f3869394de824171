using SplitLsq.Formulas;
using SplitLsq.Formulas.Parsing;
using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>
/// The parameters and data that formulas may name, in any order. A parameter is parsed as soon as all that it names is
/// settled, so a chain of any length needs no recursion, and what never settles is a cycle.
/// </summary>
internal sealed class NameScope(CaseFindings findings)
{
    private readonly Dictionary<string, Formula> values = [];
    private readonly OrderedDictionary<string, Entry> entries = [];

    public CaseFindings Findings { get; } = findings;

    /// <summary>Takes the names, and settles the parameters that need no data.</summary>
    public void Declare(Setting[] parameters, Setting[] data)
    {
        var declared = parameters.Select(Add).OfType<Entry>().ToList();
        foreach (var setting in data)
            Add(setting);
        foreach (var entry in declared)
        {
            foreach (var needed in entry.Setting.Value is TextValue text ? Mentioned(text.Text) : [])
            {
                entry.Needs.Add(needed);
                needed.NeededBy.Add(entry);
            }

            entry.Waiting = entry.Needs.Count;
        }

        foreach (var entry in declared.FindAll(entry => entry.Waiting == 0))
            Settle(entry.Setting, entry.Setting.Formula());
    }

    /// <summary>Gives a declared name its formula, or null after an error, and settles the parameters that waited for it.</summary>
    public void Settle(Setting setting, Formula? formula)
    {
        if (entries.GetValueOrDefault(setting.Name) is not { } first || first.Setting.Key != setting.Key)
            return;
        var ready = new Queue<Entry>([first]);
        while (ready.TryDequeue(out var entry))
        {
            if ((entry == first ? formula : entry.Setting.Formula()) is { } value)
                values[entry.Setting.Name] = value;
            entry.Settled = true;
            foreach (var user in entry.NeededBy)
            {
                if (--user.Waiting == 0 && !user.Settled)
                    ready.Enqueue(user);
            }
        }
    }

    public bool Declares(string name) => entries.ContainsKey(name);

    /// <summary>To be called once the data are settled.</summary>
    public void ReportCycles()
    {
        foreach (var start in entries.Values)
        {
            while (!start.Settled)
            {
                OrderedDictionary<Entry, string> path = [];
                var entry = start;
                while (path.TryAdd(entry, entry.Setting.Name))
                    entry = entry.Needs.First(needed => !needed.Settled);
                string[] cycle = [.. path.Values.Skip(path.IndexOf(entry))];
                entry.Setting.Error(cycle.Length == 1 ? "it is defined by itself." : $"these parameters are defined by each other: {Names.List(cycle)}.");
                Settle(entry.Setting, null);
            }
        }
    }

    /// <summary>A parameter that is set on the command line and never used is most likely misspelt.</summary>
    public void WarnOfIdleOverrides()
    {
        foreach (var (name, entry) in entries)
        {
            if (!entry.Used && entry.Setting.Value.Place == CaseDocument.Override)
                entry.Setting.Warn($"no formula uses it.{(Names.Nearest(name, entries.Keys.Where(key => key != name)) is { } nearest ? $" Did you mean '{nearest}'?" : "")}");
        }
    }

    /// <summary>The formula; or null, when it has an error or names something whose error is already noted.</summary>
    public Formula? Parse(string text, string origin)
    {
        var mentioned = Mentioned(text);
        mentioned.ForEach(entry => entry.Used = true);
        if (mentioned.Find(entry => !entry.Settled) is { } early)
            Findings.Error(origin, $"{Names.Quote(early.Setting.Name)} cannot be used here: it depends on data, or on itself.");
        return mentioned.TrueForAll(entry => values.ContainsKey(entry.Setting.Name))
            ? Findings.Try(origin, () => FormulaParser.Parse(text, values, entries.Keys))
            : null;
    }

    private List<Entry> Mentioned(string text) => [.. FormulaParser.NamesIn(text).Select(name => entries.GetValueOrDefault(name)).OfType<Entry>()];

    private Entry? Add(Setting setting)
    {
        if (!Tokenizer.IsName(setting.Name))
            return setting.Refuse<Entry>("a name for formulas starts with a letter, and has only letters, digits and _.");
        if (Vocabulary.IsBuiltIn(setting.Name) || setting.Name.Equals(BoundaryReader.ExactWord, StringComparison.OrdinalIgnoreCase))
            return setting.Refuse<Entry>($"{Names.Quote(setting.Name)} is a built-in name. Choose another.");
        if (entries.TryGetValue(setting.Name, out var earlier))
            return setting.Refuse<Entry>($"this name is already taken by {earlier.Setting.Key} ({earlier.Setting.Value.Place}).");
        return entries[setting.Name] = new Entry(setting);
    }

    private sealed class Entry(Setting setting)
    {
        public Setting Setting { get; } = setting;

        public List<Entry> Needs { get; } = [];

        public List<Entry> NeededBy { get; } = [];

        /// <summary>How many of <see cref="Needs"/> are not settled.</summary>
        public int Waiting { get; set; }

        public bool Settled { get; set; }

        public bool Used { get; set; }
    }
}
