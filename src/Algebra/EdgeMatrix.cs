namespace SplitLsq.Algebra;

/// <summary>A network of conductances between unknowns, which stands in for a system's own matrix when multigrid is built.</summary>
/// <param name="edges">Has a "cell" of two unknowns for each edge.</param>
internal sealed class EdgeMatrix(CellUnknowns edges, bool[] isFixed)
{
    public DistributedMatrix Matrix { get; } = new(edges.Map, CellPattern.Build(edges, isFixed));

    public void Clear() => Array.Clear(Matrix.Rows.Values, 0, Matrix.Rows.Entries);

    public void AddToDiagonal(int row, double value) => Matrix.Rows.Values[Matrix.Rows.Starts[row]] += value;

    public void AddEdge(int from, int to, double conductance)
    {
        AddToDiagonal(from, conductance);
        AddToDiagonal(to, conductance);
        if (isFixed[from] || isFixed[to]) return;
        Matrix.Rows.Values[Matrix.Rows.Find(from, to)] -= conductance;
        Matrix.Rows.Values[Matrix.Rows.Find(to, from)] -= conductance;
    }
}
