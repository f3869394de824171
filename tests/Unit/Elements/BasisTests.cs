using MathNet.Numerics.LinearAlgebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Shared;
using SplitLsq.Unit.Formulas;

namespace SplitLsq.Unit.Elements;

public class BasisTests
{
    private const double RoundOff = 1e-10;

    public static TheoryData<string, int> Elements
    {
        get
        {
            var elements = new TheoryData<string, int>();
            foreach (string shape in QuadratureTests.Shapes)
                for (int degree = 1; degree <= 3; degree++) elements.Add(shape, degree);
            return elements;
        }
    }

    [Theory]
    [MemberData(nameof(Elements))]
    public void LagrangeFunctionsAreNodalAndReproducePolynomials(string name, int degree)
    {
        var cell = Cell(name);
        (var basis, var nodes) = (Lagrange.Basis(cell.Shape, degree), Lagrange.Nodes(cell.Shape, degree));
        Assert.InRange((Matrix<double>.Build.DenseOfRowArrays(basis.Tabulate(0, nodes)) - Matrix<double>.Build.DenseIdentity(basis.Count)).FrobeniusNorm(), 0, RoundOff);

        Dice.Repeat(20, dice =>
        {
            Triple Draw() => Triple.From([.. Enumerable.Range(0, cell.Dimension).Select(_ => dice.Between(-1, 1))]);
            (var slope, var point) = (Draw(), Draw());
            double Interpolant(int part) => basis.Tabulate(part, [point])[0].Zip(nodes, (value, node) => value * Math.Pow(1 + slope.Dot(node), degree)).Sum();
            Assert.Equal(Math.Pow(1 + slope.Dot(point), degree), Interpolant(0), 1e-7);
            for (int axis = 0; axis < cell.Dimension; axis++) Assert.Equal(degree * slope[axis] * Math.Pow(1 + slope.Dot(point), degree - 1), Interpolant(1 + axis), 1e-7);
        });
    }

    [Theory]
    [MemberData(nameof(Elements))]
    public void RaviartThomasFunctionsAreABasisOfTheirSpace(string name, int degree)
    {
        var cell = Cell(name);
        (int d, int k) = (cell.Dimension, degree - 1);
        var basis = new FluxElement(RaviartThomas.Of(cell.Shape, k)).Basis;
        int textbook = cell.Shape == CellShape.Prism ? (k + 1) * (k + 1) * (k + 3) + (k + 1) * (k + 2) * (k + 2) / 2
            : !cell.IsSimplex ? d * (k + 2) * (int)Math.Pow(k + 1, d - 1)
            : d == 1 ? k + 2 : d == 2 ? (k + 1) * (k + 3) : (k + 1) * (k + 2) * (k + 4) / 2;
        var points = Quadrature.Rule(cell.Shape, 2 * degree).Points;
        var values = Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(1, d).SelectMany(part => basis.Tabulate(part, points)));
        Assert.Equal((textbook, textbook), (basis.Count, values.Rank()));

        // The space holds (x + b) q for any q of degree k, and its divergence is d q + (x + b)·∇q.
        Triple slope = Triple.From(new Triple(0.3, -0.7, 0.5).ToArray(d)), shift = new(0.2, 0.9, -0.4);
        double Q(Triple at, int power) => Math.Pow(1 + slope.Dot(at), power);
        var field = Vector<double>.Build.DenseOfEnumerable(Enumerable.Range(0, d).SelectMany(axis => points.Select(at => (at + shift)[axis] * Q(at, k))));
        var unknowns = values.QR().Solve(field);
        Assert.InRange((values * unknowns - field).InfinityNorm(), 0, RoundOff);
        foreach ((var at, double divergence) in points.Zip(Matrix<double>.Build.DenseOfRowArrays(basis.Tabulate(0, points)) * unknowns))
            Assert.Equal(d * Q(at, k) + k * slope.Dot(at + shift) * Q(at, k - 1), divergence, RoundOff);
    }

    [Theory]
    [MemberData(nameof(Elements))]
    public void FieldsAreContinuousAcrossAFaceInEveryVertexOrder(string name, int degree)
    {
        var cell = Cell(name);
        AssertContinuous(cell, degree, RaviartThomas.Of(cell.Shape, degree - 1), axis: 0);
        if (cell.Shape == CellShape.Prism) AssertContinuous(cell, degree, RaviartThomas.Of(cell.Shape, degree - 1), axis: 2);
    }

    [Theory]
    [InlineData("Triangle", 1, 6)]
    [InlineData("Triangle", 2, 12)]
    [InlineData("Triangle", 3, 20)]
    [InlineData("Tetrahedron", 1, 12)]
    [InlineData("Tetrahedron", 2, 30)]
    public void BrezziDouglasMariniFluxesAreContinuousInEveryVertexOrder(string name, int degree, int textbook)
    {
        var space = BrezziDouglasMarini.Of(Cell(name).Shape, degree);
        Assert.Equal(textbook, new FluxElement(space).Basis.Count);
        AssertContinuous(Cell(name), degree, space, axis: 0);
    }

    private static void AssertContinuous(ReferenceCell cell, int degree, FluxPolynomials space, int axis)
    {
        (var lagrange, var nodes) = (Lagrange.Basis(cell.Shape, degree), Lagrange.Nodes(cell.Shape, degree));
        var flux = new FluxElement(space);
        var point = Triple.From((axis == 0 ? new Triple(0, 0.13, 0.58) : new Triple(0.13, 0.58, 0)).ToArray(cell.Dimension));
        int pairs = 0;
        foreach (var mesh in MirroredPairs(cell, axis))
        {
            var part = new MeshPart(Communicator.Alone(), MeshPiece.Whole(mesh), [cell.Shape]);
            var (uIndices, fluxIndices) = (NodeNumbering.Number(part, _ => nodes), NodeNumbering.Number(part, _ => flux.FaceNodes));
            (double U, double Outflow) From(int side)
            {
                var local = mesh.LocalPoint(side, point);
                var jacobian = mesh.JacobianAt(side, local);
                double Sum(Basis basis, int component, int[] indices) => basis.Tabulate(component, [local])[0].Zip(indices, (value, index) => value * Math.Sin(1 + index)).Sum();
                var vector = Triple.From([.. Enumerable.Range(1, cell.Dimension).Select(component => Sum(flux.Basis, component, fluxIndices.Of(side).ToArray()))]);
                double outflow = (2 * side - 1) * jacobian.Apply(vector)[axis] / jacobian.Determinant;
                return (Sum(lagrange, 0, uIndices.Of(side).ToArray()), outflow);
            }

            Assert.Equal(From(0).U, From(1).U, RoundOff);
            Assert.Equal(From(0).Outflow, From(1).Outflow, RoundOff);
            pairs++;
        }

        Assert.Equal(Math.Pow(ShuffledMesh.VertexOrders(cell.Dimension, cell.Vertices.Length).Length / 2, 2), pairs);
    }

    private static ReferenceCell Cell(string name) => ReferenceCell.Of(Enum.Parse<CellShape>(name));

    // The reference cell and its mirror image in x = 0 or z = 0, each in every order that is positively oriented.
    private static IEnumerable<Mesh> MirroredPairs(ReferenceCell cell, int axis)
    {
        Triple[] corners = [.. cell.Vertices.Select(vertex => Triple.From(vertex))];
        Triple[] images = [.. corners.Select(corner => axis == 0 ? corner with { X = 0 - corner.X } : corner with { Z = 0 - corner.Z })];
        List<Triple> all = [.. corners.Union(images)];
        int[][] orders = ShuffledMesh.VertexOrders(cell.Dimension, corners.Length);
        return
            from first in orders
            from second in orders
            let mesh = new Mesh
            {
                Dimension = cell.Dimension,
                Coordinates = [.. all.SelectMany(vertex => vertex.ToArray(cell.Dimension))],
                Shapes = [cell.Shape, cell.Shape],
                Stride = corners.Length,
                CellVertices = [.. first, .. second.Select(corner => all.IndexOf(images[corner]))],
                CellLabels = [0, 0],
                MarkedFaces = [],
            }
            where mesh.JacobianAt(0, default).Determinant > 0 && mesh.JacobianAt(1, default).Determinant > 0
            select mesh;
    }
}
