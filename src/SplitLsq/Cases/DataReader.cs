using System.Globalization;
using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Formulas.Parsing;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>Reads the [data] tables and their files.</summary>
/// <param name="top">The whole case.</param>
/// <param name="mesh">Null when it could not be loaded.</param>
internal sealed class DataReader(Section top, string folder, CaseMesh? mesh, Func<MeshSource, MeshSummary> describeMesh)
{
    public const int MaxTables = 100;

    private readonly FieldBinder fields = new(mesh, describeMesh);

    public List<NamedData> Read(Setting[] tables, Units units)
    {
        if (tables.Length > MaxTables)
            tables[MaxTables].Error($"a case may have at most {MaxTables} data tables.");
        List<NamedData> all = [];
        List<(Setting Table, TableFindings Findings)> clocks = [];
        foreach (var table in tables)
        {
            var (data, findings) = tables.Length > MaxTables ? default : Read(table);
            table.Scope.Settle(table, data?.AsFormula());
            if (data is not null)
                all.Add(new NamedData(table.Name, table.Origin, data, findings?.Notes ?? []));
            if (findings is { IsInSeconds: true })
                clocks.Add((table, findings));
        }

        WarnOfClocks(clocks, units);
        return all;
    }

    private static void WarnOfClocks(List<(Setting Table, TableFindings Findings)> clocks, Units units)
    {
        var first = clocks.Find(clock => clock.Findings.ChosenStart is not null);
        foreach (var (table, findings) in clocks)
        {
            if (!units.MayBeSeconds)
                table.Warn($"its times count in seconds, but units.time is {Names.Quote(units.Time!)}.");
            if (Math.Abs(findings.ChosenStart - first.Findings?.ChosenStart ?? 0) > 1e-3)
                table.Warn($"it and {first.Table.Key} begin at different times, each taken for t = 0. To align them, give each start.");
        }
    }

    private (MeasuredData? Data, TableFindings? Findings) Read(Setting table)
    {
        var section = new Section(table, CaseKeys.Data);
        string? path = section.Require("file", "file")?.FilePath(folder);
        char? mark = section["decimal"]?.Word(CaseKeys.DecimalMarks)?[0];
        T? FromFile<T>(Func<string, T> read)
            where T : class => path is null ? null : table.Scope.Findings.Try(section["file"]!.Origin, () => read(path));

        var domain = mesh?.Summary;
        switch (section.Require("grid (for a grid), of (for a table) or field (for a Gmsh file)", "grid", "of", "field"))
        {
            case { Name: "grid" } grid when ReadCells(grid, domain) is { } cells:
                var corners = section["box"] is { } box ? ReadBox(box, cells.Length)
                    : domain is null ? null : (domain.Lower, domain.Upper);
                int count = cells.Aggregate((a, b) => a * b);
                double[]? values = FromFile(file => GridReader.Read(TextFile.Read(file, GridReader.MaxBytes), file, count, mark));
                return (values is not null && corners is var (lower, upper) ? new DataGrid(values, cells, lower, upper) : null, null);
            case { Name: "of" } of when ReadOptions(section, of, mark) is { } options:
                var findings = new TableFindings(path ?? "");
                var read = FromFile(file => TableReader.ReadFile(file, options, findings));
                findings.Warnings.ForEach(table.Warn);
                return (read, findings);
            case { Name: "field" }:
                return (fields.Read(section, path), null);
            default:
                return default;
        }
    }

    private static int[]? ReadCells(Setting grid, MeshSummary? mesh)
    {
        int most = mesh?.Dimension ?? 3;
        if (grid.Items.Length < 1 || grid.Items.Length > most)
            return grid.Expected<int[]>($"a count of cells for each axis, at most {most} on this mesh");
        int[]? cells = grid.Each(item => item.Whole(1));
        return cells?.Aggregate(1.0, (product, count) => product * count) is > GridReader.MaxValues and var total
            ? grid.Refuse<int[]>($"this makes {NumberText.Show(total)} cells; the limit is {GridReader.MaxValues}.")
            : cells;
    }

    private static (double[] Lower, double[] Upper)? ReadBox(Setting box, int axes) => MeshReader.ReadCorners(box, scale: 1) is not { } corners ? null
        : corners.Lower.Length == axes ? corners
        : box.Refuse<(double[], double[])?>($"its corners have {corners.Lower.Length} coordinates, but the grid has {axes} axes.");

    // In lower case only, as in formulas: T could as well be the temperature.
    private static Variable? ReadVariable(Setting of) => of.Text() is not { } text ? null
        : Array.IndexOf(Vocabulary.Variables, text.Trim()) is >= 0 and var index ? (Variable)index
        : of.Refuse<Variable?>($"{Names.Quote(text)} is not a variable. Valid choices: t (the time), u (the unknown), x, y, z.");

    private TableOptions? ReadOptions(Section section, Setting of, char? mark)
    {
        var variable = ReadVariable(of);
        if (variable is not (null or Variable.T))
            (section["start"] ?? section["dates"])?.Error("this is for a table of t.");
        var options = new TableOptions(variable ?? default)
        {
            Along = ReadColumn(section["along"]),
            Column = ReadColumn(section["column"]),
            Sheet = ReadColumn(section["sheet"]),
            DecimalMark = mark,
            DateOrder = section["dates"]?.Word(CaseKeys.DateOrders),
            Start = section["start"] is { Value: NumberValue number } ? number.Number.ToString("R", CultureInfo.InvariantCulture)
                : section["start"]?.Text(),
            End = () => top["time"]?.Entries().FirstOrDefault(setting => setting.Name == "end")?.Positive(),
        };
        bool IsSound(string key, object? read) => read is not null || section[key] is null;
        return variable is not null && IsSound("along", options.Along) && IsSound("column", options.Column)
            && IsSound("sheet", options.Sheet) && IsSound("dates", options.DateOrder) ? options : null;
    }

    private static TableColumn? ReadColumn(Setting? column) => column?.Value switch
    {
        null => null,
        TextValue header => new TableColumn(Header: header.Text),
        NumberValue => column.Whole(1) is { } number ? new TableColumn(Number: number) : null,
        _ => column.Expected<TableColumn>("a name in quotes or a number"),
    };
}
