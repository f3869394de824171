using System.Text;
using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>An immutable case as it was typed: valid TOML, but not checked further until it is bound.</summary>
internal sealed class CaseDocument
{
    public const int MaxBytes = 1 << 20;

    /// <summary>The place of a value from the command line.</summary>
    public const string Override = "--set";

    private const string FromProgram = "set in code";

    private readonly TableValue root;
    private readonly string name, folder;

    private CaseDocument(TableValue root, string name, string folder) => (this.root, this.name, this.folder) = (root, name, folder);

    public static CaseDocument Load(string path) => FromText(TextFile.Read(path, MaxBytes), path, Path.GetDirectoryName(path) ?? "");

    /// <param name="name">What messages call the text.</param>
    /// <param name="folder">What its paths are relative to.</param>
    public static CaseDocument Parse(string text, string name, string folder) => Encoding.UTF8.GetByteCount(text) <= MaxBytes
        ? FromText(TextFile.WithUnixLineEnds(text.TrimStart('\uFEFF')), name, folder)
        : throw TextFile.TooLarge(name, MaxBytes);

    /// <summary>Sets KEY=VALUE, where VALUE is TOML or else text, and drops the keys that cannot stand beside it.</summary>
    public CaseDocument With(string assignment)
    {
        var path = SplitKey(assignment, out int end);
        if (path is null || end == assignment.Length)
            throw new InputException($"{Override}: {Names.Quote(assignment)} is not KEY=VALUE, as in time.steps=40 or 'region.\"hot end\".source=1'.");
        return With(path, TomlOrText(path[^1], assignment[(end + 1)..].Trim()));
    }

    public CaseDocument With(string key, Formula value) => With(WholeKey(key), new FormulaValue(FromProgram, value));

    /// <param name="components">A vector, a diagonal, or a matrix by rows.</param>
    public CaseDocument With(string key, Formula[] components)
    {
        static ListValue List(IEnumerable<Formula> items) => new(FromProgram, [.. items.Select(item => new FormulaValue(FromProgram, item))]);
        return With(WholeKey(key), components.Length switch
        {
            1 => new FormulaValue(FromProgram, components[0]),
            4 or 9 => new ListValue(FromProgram, [.. components.Chunk(components.Length == 4 ? 2 : 3).Select(List)]),
            _ => List(components),
        });
    }

    /// <summary>Checks the whole case, reads its data, and throws all its errors in one <see cref="InputException"/>.</summary>
    /// <param name="describeMesh">Loads u's mesh and then any flux mesh. The calls depend on the document alone, so it may be collective.</param>
    public CaseDefinition Bind(Func<MeshSource, MeshSummary> describeMesh) =>
        CaseBinder.Bind(root, Path.GetFileNameWithoutExtension(name), folder, describeMesh);

    private static CaseDocument FromText(string text, string name, string folder) =>
        new(TomlTree.Parse(text, line => line > 0 ? $"{name}:{line}" : name), name, folder);

    private static CaseValue TomlOrText(string key, string text)
    {
        try
        {
            var entries = TomlTree.Parse($"{(key == "file" ? key : "value")} = {text}", _ => Override).Entries;
            if (entries.Count == 1 && (key is not ("title" or "file") || entries.GetAt(0).Value is TextValue))
                return entries.GetAt(0).Value;
        }
        catch (InputException)
        {
            // Then it is text: a shell has usually taken the quotes away.
        }

        return new TextValue(Override, text);
    }

    private static string[] WholeKey(string key) => SplitKey(key, out int end) is { } path && end == key.Length
        ? path
        : throw new InputException($"{FromProgram}: {Names.Quote(key)} is not a key such as equation.source.");

    /// <summary>The parts of a dotted key that runs up to the first bare '=', or null when it is malformed.</summary>
    private static string[]? SplitKey(string text, out int end)
    {
        List<string> parts = [];
        for (end = 0; parts.Count < TomlTree.MaxDepth; end++)
        {
            var rest = text.AsSpan(end).TrimStart();
            int quoted = rest is ['"' or '\'', ..] ? rest[1..].IndexOf(rest[0]) + 2 : 0;
            int length = rest[quoted..].IndexOfAny('.', '=') is >= 0 and var stop ? quoted + stop : rest.Length;
            var part = rest[..length].TrimEnd();
            if (part.IsEmpty || quoted == 1 || (quoted > 0 && part.Length != quoted))
                return null;
            parts.Add((quoted > 0 ? part[1..^1] : part).ToString());
            end = text.Length - rest.Length + length;
            if (end == text.Length || text[end] == '=')
                return [.. parts];
        }

        return null;
    }

    private static TableValue Set(TableValue table, string[] path, int level, CaseValue value)
    {
        var entries = new OrderedDictionary<string, CaseValue>(table.Entries);
        if (level < path.Length - 1)
        {
            var inner = entries.GetValueOrDefault(path[level]) ?? new TableValue(value.Place, []);
            entries[path[level]] = inner is TableValue below
                ? Set(below, path, level + 1, value)
                : throw new InputException($"{value.Place}: {Names.Printable(string.Join('.', path[..(level + 1)]))} is {inner.Description}, not a table with keys.");
        }
        else
        {
            bool named = path[0] is "boundary" or "data" or "region";
            foreach (string rival in level == (named ? 2 : 1) ? CaseKeys.Displaced(path[0], path[level]) : [])
                entries.Remove(rival);
            entries[path[level]] = value;
        }

        return table with { Entries = entries };
    }

    public CaseDocument With(string[] path, CaseValue value) => new(Set(root, path, 0, value), name, folder);
}
