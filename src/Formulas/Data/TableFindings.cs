using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Words the errors of one table, and keeps what else its user should know.</summary>
/// <param name="file">Its name in messages.</param>
internal sealed class TableFindings(string file)
{
    public List<string> Warnings { get; } = [];

    /// <summary>How the table was read, where the case does not show it.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether the table's times were turned into seconds.</summary>
    public bool IsInSeconds { get; private set; }

    /// <summary>Where a row was chosen for t = 0: its seconds since 1970, or since midnight.</summary>
    public double? ChosenStart { get; private set; }

    public void CountsSeconds(string from, double? chosenStart)
    {
        Notes.Add($"t counts in seconds from {from}");
        IsInSeconds = true;
        ChosenStart = chosenStart;
    }

    public InputException Error(string cause) => new($"{file}: {cause}");

    public InputException Error(int line, string cause) => new($"{file}:{line}: {cause}");

    public void Warn(int line, string cause) => Warnings.Add($"{file}:{line}: {cause}");
}
