using SplitLsq.Formulas;
using SplitLsq.Input;

namespace SplitLsq.Cases;

/// <summary>A value under its key, read as the type that the key wants. Each reader notes the error and gives null when it does not fit.</summary>
/// <param name="Name">The last part of <paramref name="Key"/>.</param>
/// <param name="Key">The dotted key, as messages show it.</param>
internal sealed record Setting(string Name, string Key, CaseValue Value, NameScope Scope)
{
    public string Origin => Key.Length == 0 ? Value.Place : $"{Value.Place}: {Key}";

    /// <summary>The items of a list; anything else counts as a list of one.</summary>
    public Setting[] Items => Value is ListValue list ? [.. list.Items.Select(item => this with { Value = item })] : [this];

    public void Error(string cause) => Scope.Findings.Error(Origin, cause);

    public void Warn(string cause) => Scope.Findings.Warn(Origin, cause);

    /// <summary>Notes an error, and gives the null that stands for it.</summary>
    public T? Refuse<T>(string cause)
    {
        Error(cause);
        return default;
    }

    public T? Expected<T>(string wanted) => Refuse<T>($"expected {wanted}, but found {Value.Description}.");

    public string? Text() => Value is TextValue text ? text.Text : Expected<string>("text in quotes");

    public bool? Switch() => Value is SwitchValue flag ? flag.IsOn : Expected<bool?>("true or false");

    /// <summary>One of the choices, typed in any case.</summary>
    public string? Word(IReadOnlyCollection<string> choices) => Value is not TextValue { Text: var text }
        ? Expected<string>($"one of {Names.List(choices)}")
        : choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? Refuse<string>($"{Names.Quote(text)} is unknown. {Names.Suggest(text, choices)}");

    /// <summary>A path with either kind of separator, relative to <paramref name="folder"/>.</summary>
    public string? FilePath(string folder) => Text() switch
    {
        null => null,
        var text when string.IsNullOrWhiteSpace(text) || text.Any(char.IsControl) => Expected<string>("the name of a file"),
        var text => Path.Combine(folder, text.Replace('\\', '/')),
    };

    public Formula? Formula()
    {
        var formula = Value switch
        {
            NumberValue number => Formulas.Formula.Constant(number.Number),
            FormulaValue given => given.Formula,
            TextValue { Text: ['[', ..] } => Expected<Formula>("a number or a formula (the formulas in a list each go in quotes, and the list does not)"),
            TextValue text => Scope.Parse(text.Text, Origin),
            _ => Expected<Formula>("a number or a formula"),
        };
        return formula?.ConstantValue is { } value && !double.IsFinite(value)
            ? Refuse<Formula>($"the value is {NumberText.Show(value)}, not a finite number.")
            : formula;
    }

    /// <summary>A number, or a formula that comes to one.</summary>
    public double? Number() => Value is not (NumberValue or TextValue or FormulaValue) ? Expected<double?>("a number")
        : Formula() is { } formula ? formula.ConstantValue ?? Refuse<double?>("this must be a constant, without x, y, z, t, u or data.")
        : null;

    public double? Positive() => Number() is not { } value ? null
        : value > 0 && double.IsNormal(value) ? value
        : Refuse<double?>($"this must be positive, not {NumberText.Show(value)}.");

    /// <summary>A whole number; a formula such as "0.3/0.1" may miss it by round-off.</summary>
    public int? Whole(int least, int most = int.MaxValue) => Number() is not { } value ? null
        : Math.Round(value) is var whole && Math.Abs(value - whole) <= 1e-13 * Math.Abs(value) && whole >= least && whole <= most ? (int)whole
        : Refuse<int?>($"this must be a whole number from {least} to {most}, not {NumberText.Show(value)}.");

    /// <summary>Reads every item, and gives them all or null.</summary>
    public T[]? Each<T>(Func<Setting, T?> read)
        where T : struct
    {
        var items = Items;
        var values = new T[items.Length];
        int found = 0;
        foreach (var item in items)
        {
            if (read(item) is { } value)
                values[found++] = value;
        }

        return found == items.Length ? values : null;
    }

    /// <summary>The entries of a table whose keys are the user's own names.</summary>
    public Setting[] Entries() => Value is TableValue table
        ? [.. table.Entries.Keys.Select(name => new Setting(name, Below(name), table.Entries[name], Scope))]
        : Expected<Setting[]>($"a table, [{Key}]") ?? [];

    private string Below(string name)
    {
        bool bare = name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-');
        return (Key.Length == 0 ? "" : Key + ".") + (bare ? Names.Printable(name) : $"\"{Names.Printable(name)}\"");
    }
}
