using MathNet.Numerics.LinearAlgebra.Double;
using SplitLsq.Meshes;

namespace SplitLsq.Elements;

/// <summary>Generates the polynomials that are 1 at one node and 0 at the others.</summary>
internal static class Lagrange
{
    /// <summary>Equally spaced; for degree 0, one node that may be anywhere.</summary>
    public static Triple[] Nodes(CellShape shape, int degree) =>
        [.. Lattice.Steps(shape, degree).Select(step => 1.0 / Math.Max(degree, 1) * new Triple(step[0], step[1], step[2]))];

    public static Basis Basis(CellShape shape, int degree) => Basis(shape, degree, Nodes(shape, degree));

    public static Basis Basis(CellShape shape, int degree, Triple[] nodes)
    {
        var monomials = new Monomials(shape, degree);
        double[][] values = Inverse(Array.ConvertAll(nodes, monomials.At));
        var slopes = Enumerable.Range(0, ReferenceCell.Of(shape).Dimension).Select(axis => Array.ConvertAll(values, function => monomials.Derivative(function, axis)));
        return new Basis(shape, monomials, [values, .. slopes], isPiola: false);
    }

    /// <summary>From the rows of a square matrix, the columns of its inverse.</summary>
    public static double[][] Inverse(double[][] rows)
    {
        int size = rows.Length;
        var entries = new double[size * size];
        for (int row = 0; row < size; row++)
            for (int column = 0; column < size; column++) entries[column * size + row] = rows[row][column];
        return [.. new DenseMatrix(size, size, entries).Inverse().ToColumnMajorArray().Chunk(size)];
    }
}
