using SplitLsq.Input;
using SplitLsq.Meshes;

namespace SplitLsq.Cases;

/// <summary>A mesh that a case asks for, and what it turned out to hold.</summary>
/// <param name="Table">Its table, [mesh] or [flux_mesh].</param>
internal sealed record CaseMesh(Setting Table, MeshSource Source, MeshSummary Summary);

/// <summary>Reads [mesh] and [flux_mesh].</summary>
internal static class MeshReader
{
    public const int MaxRefinements = 20;
    public const double MaxCells = 1e12;

    // Two meshes of a curved domain cannot agree exactly.
    private const double RoundOff = 1e-9, CurvedMismatch = 0.02;

    public static CaseMesh? Read(Setting? table, string folder, Func<MeshSource, MeshSummary> describeMesh)
    {
        var section = new Section(table, CaseKeys.Mesh);
        double? scale = section["scale"] is { } given ? given.Positive() : 1;
        int refinements = section["refine"]?.Whole(0, MaxRefinements) ?? 0;
        var main = section.Require("box or file", "box", "file");
        MeshSource? source = main?.Name == "file"
            ? main.FilePath(folder) is { } path ? new MeshFile(path, scale ?? 1, refinements) : null
            : ReadBox(section, scale ?? 1, refinements);
        if (source is null || scale is null || main!.Scope.Findings.Try(main.Origin, () => describeMesh(source)) is not { } summary)
            return null;
        if (source is MeshFile && section["refine"] is { } refine)
            CheckCount(refine, summary.Cells, summary.Dimension, refinements);
        return new CaseMesh(table!, source, summary);
    }

    /// <summary>Two corners, lower and upper. In one dimension they may be plain numbers.</summary>
    public static (double[] Lower, double[] Upper)? ReadCorners(Setting box, double scale)
    {
        if (box.Items is not [var first, var second] || first.Items.Length is < 1 or > 3 || second.Items.Length != first.Items.Length)
            return box.Refuse<(double[], double[])?>("expected two corners with 1, 2 or 3 coordinates each, as in [[0, 0], [2, 1]].");
        if ((first.Each(item => item.Number() * scale), second.Each(item => item.Number() * scale)) is not ({ } lower, { } upper))
            return null;
        double measure = 1;
        for (int axis = 0; axis < lower.Length; axis++)
        {
            if (!(lower[axis] < upper[axis]))
                return box.Refuse<(double[], double[])?>($"{"xyz"[axis]} runs from {NumberText.Show(lower[axis])} to {NumberText.Show(upper[axis])}. Give the lower corner, then the upper one.");
            measure *= upper[axis] - lower[axis];
        }

        return double.IsNormal(measure) ? (lower, upper) : box.Refuse<(double[], double[])?>("the box is too large or too small to compute with.");
    }

    /// <summary>Whether the flux mesh covers the same domain as u's.</summary>
    public static bool CheckSameDomain(CaseMesh mesh, CaseMesh fluxMesh)
    {
        MeshSummary a = mesh.Summary, b = fluxMesh.Summary;
        if (a.Dimension != b.Dimension)
            return fluxMesh.Table.Refuse<bool>($"it has dimension {b.Dimension}, but [mesh] has dimension {a.Dimension}.");

        double extent = Enumerable.Range(0, a.Dimension)
            .Max(axis => Math.Max(Math.Abs(a.Lower[axis] - b.Lower[axis]), Math.Abs(a.Upper[axis] - b.Upper[axis])) / (a.Upper[axis] - a.Lower[axis]));
        double measure = Math.Abs(a.Measure - b.Measure) / a.Measure;
        double allowed = mesh.Source is Box && fluxMesh.Source is Box ? RoundOff : CurvedMismatch;
        string difference = extent > Math.Min(allowed, Math.Max(measure, RoundOff))
            ? $"it spans {Span(b)}, but [mesh] spans {Span(a)}."
            : $"its measure is {NumberText.Show(b.Measure)}, but that of [mesh] is {NumberText.Show(a.Measure)}.";
        if (Math.Max(extent, measure) > allowed)
            return fluxMesh.Table.Refuse<bool>($"{difference} Both must cover the same domain.");
        if (Math.Max(extent, measure) > RoundOff)
            fluxMesh.Table.Warn($"{difference} The gap limits the accuracy near the boundary.");
        return true;
    }

    /// <summary>The bounding box, for a message.</summary>
    public static string Span(MeshSummary mesh) => $"{Show(mesh.Lower[..mesh.Dimension])} to {Show(mesh.Upper[..mesh.Dimension])}";

    public static string Show(double[] point) => $"[{string.Join(", ", point.Select(NumberText.Show))}]";

    private static Box? ReadBox(Section section, double scale, int refinements)
    {
        var corners = section["box"] is { } box ? ReadCorners(box, scale) : null;
        var counts = section["box"] is null ? section["cells"] : section.Require("cells", "cells");
        int[]? cells = counts?.Each(item => item.Whole(1));
        string? word = section["shape"]?.Word(CaseKeys.Shapes);
        bool left = section["diagonal"]?.Word(CaseKeys.Diagonals) == "left";
        if (corners is not var (lower, upper) || cells is null)
            return null;

        int dimension = lower.Length;
        string[] shapes = CaseKeys.Shapes[dimension switch { 1 => ..1, 2 => 1..3, _ => 3.. }];
        if (word is not null && !shapes.Contains(word))
            section["shape"]!.Error($"'{word}' does not fit a box of dimension {dimension}. Valid choices: {Names.List(shapes)}.");
        var shape = CellShape.Interval + (byte)Array.IndexOf(CaseKeys.Shapes, shapes.Contains(word) ? word : shapes[0]);
        if (shape != CellShape.Triangle)
            section["diagonal"]?.Warn("only triangles have a diagonal to choose.");

        if (counts!.Value is not ListValue)
            cells = [.. Enumerable.Repeat(cells[0], dimension)];
        if (cells.Length != dimension)
            return counts.Expected<Box>($"a list of {dimension}, one for each axis of the box");
        var result = new Box(lower, upper, cells, shape, left && shape == CellShape.Triangle, refinements);
        return CheckCount(counts, cells.Aggregate((double)result.Cuts, (product, count) => product * count), dimension, refinements)
            && CheckDivisions(counts, result) ? result : null;
    }

    private static bool CheckCount(Setting setting, double cells, int dimension, int refinements) =>
        Math.ScaleB(cells, dimension * refinements) is var total && total <= MaxCells
        || setting.Refuse<bool>($"this makes {NumberText.Show(total)} cells{(refinements > 0 ? $" after {refinements} refinements" : "")}; the limit is 1e12.");

    private static bool CheckDivisions(Setting setting, Box box)
    {
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            double divisions = Math.ScaleB(box.Cells[axis], box.Refinements), reach = Math.Max(Math.Abs(box.Lower[axis]), Math.Abs(box.Upper[axis]));
            if (divisions > 1e9)
                return setting.Refuse<bool>($"this makes {NumberText.Show(divisions)} divisions along {"xyz"[axis]}; the limit is 1e9.");
            if ((box.Upper[axis] - box.Lower[axis]) / divisions < 1e-12 * reach)
                return setting.Refuse<bool>($"along {"xyz"[axis]} the cells are lost in the round-off of their coordinates. Move the box nearer to the origin.");
        }

        return true;
    }
}
