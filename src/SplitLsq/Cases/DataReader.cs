using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Formulas.Parsing;
using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>Reads the [data] tables and their files.</summary>
internal static class DataReader
{
    public const int MaxTables = 100;

    /// <param name="mesh">Null when it could not be loaded.</param>
    public static List<NamedData> Read(Setting[] tables, string folder, MeshSummary? mesh)
    {
        if (tables.Length > MaxTables)
            tables[MaxTables].Error($"a case may have at most {MaxTables} data tables.");
        List<NamedData> all = [];
        foreach (var table in tables)
        {
            var data = tables.Length > MaxTables ? null : Read(table, folder, mesh);
            table.Scope.Settle(table, data?.AsFormula());
            if (data is not null)
                all.Add(new NamedData(table.Origin, data));
        }

        return all;
    }

    private static MeasuredData? Read(Setting table, string folder, MeshSummary? mesh)
    {
        var section = new Section(table, CaseKeys.Data);
        string? path = section.Require("file", "file")?.FilePath(folder);
        char? mark = section["decimal"]?.Word(CaseKeys.DecimalMarks)?[0];
        T? FromFile<T>(int maxBytes, Func<string, string, T> read)
            where T : class => path is null ? null : table.Scope.Findings.Try(section["file"]!.Origin, () => read(TextFile.Read(path, maxBytes), path));

        switch (section.Require("grid (for a grid) or of (for a table)", "grid", "of"))
        {
            case { Name: "grid" } grid when ReadCells(grid, mesh) is { } cells:
                var corners = section["box"] is { } box ? ReadBox(box, cells.Length) : mesh is null ? null : (mesh.Lower, mesh.Upper);
                double[]? values = FromFile(GridReader.MaxBytes, (text, name) => GridReader.Read(text, name, cells.Aggregate((a, b) => a * b), mark));
                return values is not null && corners is var (lower, upper) ? new DataGrid(values, cells, lower, upper) : null;
            case { Name: "of" } of when ReadOptions(section, of, mark) is { } options:
                var findings = new TableFindings(path ?? "");
                var read = FromFile(TableReader.MaxBytes, (text, _) => TableReader.Read(text, options, findings));
                findings.Warnings.ForEach(table.Warn);
                return read;
            default:
                return null;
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

    private static TableOptions? ReadOptions(Section section, Setting of, char? mark)
    {
        var variable = ReadVariable(of);
        TableColumn? along = ReadColumn(section["along"]), column = ReadColumn(section["column"]);
        bool sound = (along is null) == (section["along"] is null) && (column is null) == (section["column"] is null);
        return sound && variable is { } known ? new TableOptions(known) { Along = along, Column = column, DecimalMark = mark } : null;
    }

    private static TableColumn? ReadColumn(Setting? column) => column?.Value switch
    {
        null => null,
        TextValue header => new TableColumn(Header: header.Text),
        NumberValue => column.Whole(1) is { } number ? new TableColumn(Number: number) : null,
        _ => column.Expected<TableColumn>("a header in quotes or a number"),
    };
}
