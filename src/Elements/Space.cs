using System.Runtime.CompilerServices;
using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Partition;

namespace SplitLsq.Elements;

/// <summary>A finite element space on one rank's cells. Unless its unknowns are shared, each cell has its own, in a row.</summary>
internal sealed class Space : IFieldLayout
{
    private readonly Mesh mesh;
    private readonly bool isLinear;

    /// <summary>A space without continuity between cells.</summary>
    public Space(MeshPart part, PerShape<Basis> bases)
    {
        (mesh, Bases, Stride) = (part.Mesh, bases, bases.Max(basis => basis.Count));
    }

    /// <summary>Collective. The continuous Lagrange space.</summary>
    public Space(MeshPart part, int degree)
        : this(part, new PerShape<Basis>(part.Shapes, shape => Lagrange.Basis(shape, degree)))
    {
        Shared = NodeNumbering.Number(part, shape => Lagrange.Nodes(shape, degree));
        isLinear = degree == 1;
    }

    public PerShape<Basis> Bases { get; }

    public CellUnknowns? Shared { get; }

    /// <summary>The most unknowns that a cell has.</summary>
    public int Stride { get; }

    public int Length => Shared?.Map.Local ?? mesh.CellCount * Stride;

    public Values Scalar(CellMap cells, double[] numbers)
    {
        var basis = Bases[cells.Batch.Shape];
        var values = cells.Workspace.New(ValueKind.Scalar);
        cells.Points.Tabulate(basis).ScalarAt.Apply(Gather(cells, numbers), values.All);
        return basis.IsPiola ? values / cells.Determinant : values;
    }

    public Values Vector(CellMap cells, double[] numbers)
    {
        var basis = Bases[cells.Batch.Shape];
        var values = cells.Workspace.New(ValueKind.Vector);
        cells.Points.Tabulate(basis).VectorAt.Apply(Gather(cells, numbers), values.All);
        return cells.Determinant.Inverse() * cells.Transform(values, basis.IsPiola, transposed: false);
    }

    public Span<Lanes> Gather(CellMap cells, double[] numbers)
    {
        var entries = cells.Workspace.Take(Bases[cells.Batch.Shape].Count);
        if (Shared is null) cells.Batch.Gather(numbers, Stride, entries);
        else cells.Batch.Gather(numbers, Shared.Indices, Stride, entries);
        return entries;
    }

    /// <summary>Adds each cell's entries to its unknowns; unknowns that no other cell has are simply set.</summary>
    public void Assemble(Batch batch, Span<Lanes> entries, double[] numbers)
    {
        if (Shared is null) batch.Scatter(entries, numbers, Stride);
        else batch.ScatterAdd(entries, numbers, Shared.Indices, Stride);
    }

    public double ScalarAt(in Site site, double[] numbers)
    {
        if (isLinear) return Interpolate(Shared!.Of(site.Cell), site.Local, numbers, mesh.Shapes[site.Cell]);
        if (!Bases[mesh.Shapes[site.Cell]].IsPiola) return Combine(site, 0, numbers);
        (var clear, _) = ClearOfAxis(site);
        return Combine(clear, 0, numbers) / (mesh.JacobianAt(site.Cell, clear.Local).Determinant * mesh.Turn(site.Cell, clear.Local));
    }

    /// <summary>The same for many sites. Feet of characteristics come here by the million in each step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void ScalarsAt(ReadOnlySpan<Site> sites, double[] numbers, Span<double> values)
    {
        if (!isLinear)
        {
            for (int i = 0; i < sites.Length; i++) values[i] = ScalarAt(sites[i], numbers);
            return;
        }

        (int[] nodes, int stride, var shapes) = (Shared!.Indices, Shared.Stride, mesh.Shapes);
        fixed (Site* first = sites)
        {
            for (int i = 0; i < sites.Length; i++)
            {
                var site = first + i;
                Simd.Prefetch(site, Simd.Ahead);
                values[i] = Interpolate(nodes.AsSpan(site->Cell * stride, stride), site->Local, numbers, shapes[site->Cell]);
            }
        }
    }

    public Triple VectorAt(in Site at, double[] numbers)
    {
        bool isPiola = Bases[mesh.Shapes[at.Cell]].IsPiola;
        (var site, double share) = isPiola ? ClearOfAxis(at) : (at, 1);
        var vector = new Triple(Combine(site, 1, numbers), mesh.Dimension > 1 ? Combine(site, 2, numbers) : 0, mesh.Dimension > 2 ? Combine(site, 3, numbers) : 0);
        var jacobian = mesh.JacobianAt(site.Cell, site.Local);
        if (!isPiola) return jacobian.SolveTransposed(vector);
        var flux = 1 / (jacobian.Determinant * mesh.Turn(site.Cell, site.Local)) * jacobian.Apply(vector);
        return flux with { X = share * flux.X };
    }

    /// <summary>A field with its own <see cref="Stride"/> numbers for each cell, which no partition changes.</summary>
    public double[] ByCell(double[] numbers) => Shared is null ? numbers : Array.ConvertAll(Shared.Indices, index => index < 0 ? 0 : numbers[index]);

    /// <summary>Fills the places that a smaller cell leaves unused with its first number, so that they add nothing to the field's range.</summary>
    public double[] Padded(double[] numbers)
    {
        for (int cell = 0; Shared is null && cell < mesh.CellCount; cell++)
            numbers.AsSpan(cell * Stride, Stride)[Bases[mesh.Shapes[cell]].Count..].Fill(numbers[cell * Stride]);
        return numbers;
    }

    /// <summary>The reverse of <see cref="ByCell"/>.</summary>
    public void FromCells(double[] byCell, double[] numbers)
    {
        for (int at = 0; at < byCell.Length; at++)
            if ((Shared?.Indices[at] ?? at) is int index and >= 0) numbers[index] = byCell[at];
    }

    // Linear nodes run along x, then y, then z.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Interpolate(ReadOnlySpan<int> nodes, Triple at, double[] numbers, CellShape shape)
    {
        double origin = numbers[nodes[0]], value = origin + at.X * (numbers[nodes[1]] - origin);
        if (shape == CellShape.Interval) return value;
        if (shape is not (CellShape.Quadrilateral or CellShape.Hexahedron))
        {
            value += at.Y * (numbers[nodes[2]] - origin);
            if (shape == CellShape.Triangle) return value;
            double above = numbers[nodes[3]];
            if (shape == CellShape.Tetrahedron) return value + at.Z * (above - origin);
            return double.Lerp(value, above + at.X * (numbers[nodes[4]] - above) + at.Y * (numbers[nodes[5]] - above), at.Z);
        }

        value = double.Lerp(value, double.Lerp(numbers[nodes[2]], numbers[nodes[3]], at.X), at.Y);
        if (shape == CellShape.Quadrilateral) return value;
        double top = double.Lerp(double.Lerp(numbers[nodes[4]], numbers[nodes[5]], at.X), double.Lerp(numbers[nodes[6]], numbers[nodes[7]], at.X), at.Y);
        return double.Lerp(value, top, at.Z);
    }

    // The space holds r σ, so next to the axis σ is taken further out. Its radial part grows with the radius, and the rest is even.
    private (Site Site, double Share) ClearOfAxis(in Site site)
    {
        if (!mesh.IsRevolved) return (site, 1);
        var point = mesh.PointAt(site.Cell, site.Local);
        double least = mesh.Centre(site.Cell).X / 2;
        if (point.X >= least) return (site, 1);
        return (new Site(site.Cell, mesh.LocalPoint(site.Cell, point with { X = least })), Math.Max(point.X, 0) / least);
    }

    private double Combine(in Site site, int part, double[] numbers)
    {
        var basis = Bases[mesh.Shapes[site.Cell]];
        Span<double> values = stackalloc double[basis.Count];
        basis.Evaluate(part, site.Local, values);
        double sum = 0;
        for (int i = 0, at = site.Cell * Stride; i < values.Length; i++, at++) sum += values[i] * numbers[Shared?.Indices[at] ?? at];
        return sum;
    }
}
