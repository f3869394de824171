using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Words the errors and warnings of one mesh file.</summary>
internal sealed class Findings(string file)
{
    public List<string> Warnings { get; } = [];

    public static string Point(IEnumerable<double> position) => $"({string.Join(", ", position.Select(NumberText.Show))})";

    public static string Quoted(IEnumerable<string> names) => Names.List([.. names.Select(Names.Quote)]);

    /// <param name="line">0 where there is none to name.</param>
    public InputException Error(string cause, int line = 0) => new(line > 0 ? $"{file}:{line}: {cause}" : $"{file}: {cause}");

    public void Warn(string cause) => Warnings.Add($"{file}: {cause}");
}
