using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Words the errors of one table, and keeps what else its user should know.</summary>
/// <param name="file">Its name in messages.</param>
internal sealed class TableFindings(string file)
{
    public List<string> Warnings { get; } = [];

    /// <summary>How the table was read, where the case does not show it.</summary>
    public List<string> Notes { get; } = [];

    public InputException Error(int line, string cause) => new($"{file}:{line}: {cause}");

    public void Warn(int line, string cause) => Warnings.Add($"{file}:{line}: {cause}");
}
