using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// Holds σ·n of a continuous flux at the nodes of the faces on which u is not given. Each such node has axes of its own: the
/// eigenvectors of the sum of n nᵀ over its faces. An edge or a corner thus fixes two or three components, and a curved wall only one.
/// </summary>
internal sealed class NodeFrames
{
    // Two faces fix a component each if their normals are more than 30° apart.
    private const double LeastShare = 0.07;

    private readonly Domain domain;
    private readonly IndexMap map;
    private readonly int dimension;
    private readonly List<Contact> contacts = [];
    private readonly Dictionary<int, Frame> frames = [];

    /// <summary>Collective.</summary>
    /// <param name="isHeld">Whether σ·n is held on a face of the boundary.</param>
    public NodeFrames(Domain domain, CellUnknowns nodes, Func<MarkedFace, bool> isHeld)
    {
        this.domain = domain;
        map = nodes.Map;
        dimension = domain.Mesh.Dimension;
        FindContacts(nodes, isHeld);
        IsFixed = new bool[map.Local * dimension];

        double[] sums = SumOverFaces(dimension * dimension, (face, at) => face.Normal[at / dimension] * face.Normal[at % dimension]);
        for (int node = 0; node < map.Local; node++)
        {
            var own = sums.AsSpan(node * dimension * dimension, dimension * dimension);
            if (!own.ContainsAnyExcept(0)) continue;
            var eigen = new DenseMatrix(dimension, dimension, own.ToArray()).Evd(Symmetricity.Symmetric);
            double[] weights = [.. eigen.EigenValues.Select(value => value.Real)];
            frames[node] = new Frame([.. eigen.EigenVectors.ToColumnArrays().Select(axis => Triple.From(axis))], weights);
            for (int axis = 0; axis < dimension; axis++) IsFixed[node * dimension + axis] = weights[axis] > LeastShare * weights.Max();
        }
    }

    /// <summary>For each component of each node, along the node's own axes.</summary>
    public bool[] IsFixed { get; }

    /// <summary>Collective. Sets the fixed components to fit the normal flux of a field on the faces.</summary>
    public void Hold(double[] flux, double[] components)
    {
        double[] sums = SumOverFaces(dimension, (contact, axis) => contact.Normal[axis] * NormalFlux(contact, flux));
        foreach ((int node, var frame) in frames)
        {
            var sum = Triple.From(sums.AsSpan(node * dimension, dimension));
            for (int axis = 0, at = node * dimension; axis < dimension; axis++, at++)
                if (IsFixed[at]) components[at] = frame.Axes[axis].Dot(sum) / frame.Weights[axis];
        }
    }

    /// <summary>Turns each node's vector from the mesh's axes to its own, or back.</summary>
    public void Turn(double[] vectors, bool back)
    {
        foreach ((int node, var frame) in frames) frame.Turn(vectors.AsSpan(node * dimension), step: 1, back);
    }

    /// <summary>Turns the rows and the columns of a cell's square matrix to its nodes' own axes.</summary>
    public void Turn(ReadOnlySpan<int> nodes, Span<double> matrix)
    {
        int size = nodes.Length * dimension;
        for (int i = 0; i < nodes.Length; i++)
        {
            if (!frames.TryGetValue(nodes[i], out var frame)) continue;
            for (int other = 0; other < size; other++) frame.Turn(matrix[(other * size + i * dimension)..], step: 1, back: false);
            for (int other = 0; other < size; other++) frame.Turn(matrix[(i * dimension * size + other)..], step: size, back: false);
        }
    }

    private static double NormalFlux(Contact contact, double[] flux)
    {
        double sum = 0;
        for (int i = 0; i < contact.Traces.Length; i++) sum += contact.Traces[i] * flux[contact.FirstUnknown + i];
        return sum / contact.Area;
    }

    private void FindContacts(CellUnknowns nodes, Func<MarkedFace, bool> isHeld)
    {
        var mesh = domain.Mesh;
        int degree = domain.Problem.FluxDegree();
        var inCell = domain.ForEachShape(shape => Lagrange.Nodes(shape, degree));
        var onFace = domain.ForEachFaceShape(shape => Lagrange.Nodes(shape, degree));

        // Unknown i of a face has the normal trace μᵢ / (mean of μᵢ × area).
        var traces = domain.ForEachFaceShape(shape => Array.ConvertAll(
            domain.FaceElements[shape].Basis.Tabulate(0, onFace[shape]),
            values => values.Zip(domain.FaceElements[shape].Means, (value, mean) => value / mean).ToArray()));
        foreach (var face in mesh.MarkedFaces.Where(face => !face.IsInner && isHeld(face)))
        {
            var shape = mesh.Shapes[face.Cell];
            int first = face.Cell * domain.FluxSpace.Stride + domain.FluxElements[shape].FirstOn(face.Face);
            foreach ((int i, var point) in onFace[mesh.ShapeOf(face)].Index())
            {
                var local = mesh.Reference(face.Cell).OnFace(face.Face, point);
                int node = nodes.Of(face.Cell)[Array.FindIndex(inCell[shape], other => (other - local).Length < 1e-9)];
                var area = mesh.AreaVector(face.Cell, face.Face, point);
                contacts.Add(new Contact(node, 1 / area.Length * area, area.Length, first, traces[mesh.ShapeOf(face)][i]));
            }
        }
    }

    // Collective. Every rank gets the same sums, to the last bit.
    private double[] SumOverFaces(int width, Func<Contact, int, double> entry)
    {
        var sums = new double[map.Local * width];
        foreach (var contact in contacts)
            for (int i = 0; i < width; i++) sums[contact.Node * width + i] += entry(contact, i);
        new Exchanger<double>(map.ToGhosts.Reversed, Activity.Transfer, width).Run(sums, sums, add: true);
        new Exchanger<double>(map.ToGhosts, Activity.Transfer, width).Run(sums, sums);
        return sums;
    }

    /// <summary>One node, as one face sees it.</summary>
    private readonly record struct Contact(int Node, Triple Normal, double Area, int FirstUnknown, double[] Traces);

    private sealed record Frame(Triple[] Axes, double[] Weights)
    {
        public void Turn(Span<double> entries, int step, bool back)
        {
            var vector = new Triple(entries[0], Axes.Length > 1 ? entries[step] : 0, Axes.Length > 2 ? entries[2 * step] : 0);
            Triple sum = default;
            for (int axis = 0; axis < Axes.Length; axis++) sum += vector[axis] * Axes[axis];
            for (int axis = 0; axis < Axes.Length; axis++) entries[axis * step] = back ? sum[axis] : Axes[axis].Dot(vector);
        }
    }
}
