using SplitLsq.Formulas;
using SplitLsq.Formulas.Data;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Partition;

namespace SplitLsq.Cases;

/// <summary>
/// A field on a mesh of its own, as a function of place: constant in each cell, or interpolated between the corners. So it
/// serves on any refinement, and on any other mesh of the body.
/// </summary>
internal sealed class FieldData : MeasuredData
{
    private readonly FieldLocator locator;
    private readonly double[] values;
    private readonly bool isNodal;
    private readonly Slope[] slopes;
    private readonly Bounds whole;
    private readonly Triple? cellSize;

    /// <param name="locator">Of the field's mesh.</param>
    /// <param name="isOnCaseMesh">Then no cell of the case holds more than one of the field's.</param>
    public FieldData(MeshField field, FieldLocator locator, bool isOnCaseMesh)
        : base([.. field.Summary.Lower.Select((lower, axis) => new AxisRange((Variable)axis, lower, field.Summary.Upper[axis]))])
    {
        this.locator = locator;
        isNodal = field.IsNodal;
        values = Array.ConvertAll(isNodal ? locator.Piece.VertexIds : locator.Piece.CellIds, index => field.Values[index]);
        slopes = [.. Enumerable.Range(0, field.Mesh.Dimension).Select(axis => new Slope(this, axis))];
        whole = new Bounds(values.Min(), values.Max());
        cellSize = isOnCaseMesh ? null : locator.MeanCellSize;
    }

    private Mesh Mesh => locator.Piece.Mesh;

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        for (int i = 0; i < results.Length; i++)
        {
            var site = Locate(arguments, i, results.Length);
            results[i] = site.Cell < 0 ? double.NaN : isNodal ? Interpolate(site) : values[site.Cell];
        }
    }

    public override Enclosure Enclose(ReadOnlySpan<Bounds> arguments)
    {
        bool skipsCells = false;
        for (int axis = 0; axis < Mesh.Dimension; axis++)
            skipsCells |= arguments[axis].Width > 2 * cellSize?[axis];
        return new(whole, skipsCells ? Roughness.Steep : Roughness.None);
    }

    public override Enclosure EncloseInHull(ReadOnlySpan<double> corners, ReadOnlySpan<Bounds> ranges)
    {
        var points = new Triple[corners.Length / ranges.Length];
        for (int i = 0, count = points.Length; i < count; i++)
            points[i] = new Triple(corners[i], ranges.Length > 1 ? corners[count + i] : 0, ranges.Length > 2 ? corners[2 * count + i] : 0);
        int cell = locator.Nearest(1.0 / points.Length * points.Aggregate((a, b) => a + b), lane: 0).Cell;
        Triple[] inCell = cell < 0 || Mesh.IsCurved(cell) ? [] : Array.ConvertAll(points, point => Mesh.LocalPoint(cell, point));
        if (inCell.Length == 0 || inCell.Any(local => Mesh.Reference(cell).Overshoot(local) > CellLocator.RoundOff))
            return new(whole, Roughness.Broken);
        if (!isNodal) return new(values[cell]);
        var range = inCell.Aggregate(Bounds.Nothing, (known, local) => known.With(Interpolate(new Site(cell, local))));
        var ofCell = Mesh.VerticesOf(cell).ToArray().Aggregate(Bounds.Nothing, (known, vertex) => known.With(values[vertex]));
        return Mesh.Reference(cell).IsSimplex ? new(range) : new(ofCell, Roughness.Broken);
    }

    public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => !isNodal ? 0
        : slopes.Select((slope, axis) => Formula.Call(slope, [.. call.Operands]) * argumentDerivatives[axis]).Aggregate((a, b) => a + b);

    private Site Locate(ReadOnlySpan<double> arguments, int point, int count)
    {
        Span<double> place = [0, 0, 0];
        for (int axis = 0; axis < Mesh.Dimension; axis++)
            place[axis] = arguments[axis * count + point];
        return locator.Nearest(Triple.From(place), lane: point);
    }

    private double Interpolate(Site site)
    {
        var vertices = Mesh.VerticesOf(site.Cell);
        double sum = 0, least = double.MaxValue, greatest = double.MinValue;
        for (int i = 0; i < vertices.Length; i++)
        {
            double value = values[vertices[i]];
            sum += value * Mesh.Reference(site.Cell).VertexWeight(i, [site.Local.X, site.Local.Y, site.Local.Z]);
            least = Math.Min(least, value);
            greatest = Math.Max(greatest, value);
        }

        // Just outside the mesh, a positive field must not turn negative.
        return Math.Clamp(sum, least, greatest);
    }

    private Triple Gradient(Site site)
    {
        var vertices = Mesh.VerticesOf(site.Cell);
        ReadOnlySpan<double> local = [site.Local.X, site.Local.Y, site.Local.Z];
        Span<double> slope = [0, 0, 0];
        for (int axis = 0; axis < Mesh.Dimension; axis++)
        {
            for (int i = 0; i < vertices.Length; i++)
                slope[axis] += values[vertices[i]] * Mesh.Reference(site.Cell).VertexSlope(i, axis, local);
        }

        return Mesh.JacobianAt(site.Cell, site.Local).SolveTransposed(Triple.From(slope));
    }

    private sealed class Slope(FieldData field, int axis) : ExternalFunction
    {
        public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
        {
            for (int i = 0; i < results.Length; i++)
                results[i] = field.Locate(arguments, i, results.Length) is { Cell: >= 0 } site ? field.Gradient(site)[axis] : double.NaN;
        }

        public override Formula Derivative(Formula call, Variable variable, Formula[] argumentDerivatives) => 0;
    }
}
