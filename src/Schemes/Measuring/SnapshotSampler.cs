using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Partition;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Takes <see cref="Snapshot"/>s on the u side. Higher-order cells are subdivided, so that a viewer that draws linear cells shows their detail.</summary>
internal sealed class SnapshotSampler
{
    private readonly Sides sides;
    private readonly Side side;
    private readonly PerShape<Lattice> lattices;
    private readonly Points corners, centres;
    private readonly int children;
    private readonly Snapshot snapshot;

    /// <summary>Collective over the u group.</summary>
    public SnapshotSampler(Sides sides, int[]? fluxRanks)
    {
        (this.sides, side) = (sides, sides.U!);
        var domain = side.Domain;
        int divisions = Math.Max(domain.PolynomialDegree, domain.Summary.IsCurved ? 2 : 1);
        lattices = domain.ForEachShape(shape => new Lattice(shape, divisions));
        children = lattices.Max(lattice => lattice.Children.Length);
        corners = new Points(domain, side.Past, domain.ForEachShape(shape => new PointSet(shape, lattices[shape].Points)));
        centres = new Points(domain, side.Past, domain.ForEachShape(shape => new PointSet(shape, [.. Enumerable.Range(0, children).Select(lattices[shape].CentreOf)])));

        bool jumps = sides.SolvesForGradient || domain.Joints.Given.Contacts.Count > 0;
        var mesh = ForDisplay(divisions == 1 ? domain.Mesh : Refinement.Subdivide(domain.Part, divisions).Mesh, unshare: jumps);
        var regions = domain.Summary.Regions;
        int[] numbers = [.. regions.Labels.Select(groups => groups.Length == 0 ? 0 : groups.Min(group => regions.Groups[group].Number))];
        snapshot = new Snapshot
        {
            Mesh = mesh,
            Only = sides.Problem.Only,
            U = new double[mesh.VertexCount],
            Flux = new double[3 * mesh.CellCount],
            Estimate = new double[mesh.CellCount],
            UCell = (sides.Scheme.CellLevels > 0 && sides.Problem.SolvesFlux) || sides.SolvesForGradient ? new double[mesh.CellCount] : null,
            Gradient = sides.SolvesForGradient ? new double[3 * mesh.CellCount] : null,
            Melted = domain.Problem.Materials.Any(material => material.Melting is not null) ? new double[mesh.CellCount] : null,
            Region = Array.ConvertAll(mesh.CellLabels, label => numbers[label]),
            Rank = sides.World.Rank,
            FluxRank = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => fluxRanks?[cell / children] ?? sides.World.Rank)],
        };
    }

    /// <summary>The u side must hold the newest flux. Most schemes have none at step 0, where −A∇u is shown.</summary>
    public Snapshot Take(Moment now)
    {
        var estimate = now.Step > 0 && sides.Problem.Only is null ? new ErrorEstimate(sides, now) : null;
        double[]? squares = estimate?.ByCell();
        bool hasFlux = now.Step > 0 || sides.Scheme.IsIncremental;
        foreach (var batch in side.Domain.Batches)
        {
            corners.Load(batch);
            StoreCorners(batch, Lanes.Numbers(corners.U.All));
            centres.Load(batch);
            if (sides.Problem.SolvesFlux) Store(batch, hasFlux ? centres.Flux : FirstFlux(), snapshot.Flux, 3);
            if (snapshot.UCell is not null)
                Store(batch, sides.SolvesForGradient ? centres.U : side.Past.Cell[0].Scalar(centres.Cells), snapshot.UCell, 1);
            if (snapshot.Gradient is not null) Store(batch, centres.GradU, snapshot.Gradient, 3);
        }

        for (int cell = 0; cell < squares?.Length; cell++) snapshot.Estimate.AsSpan(cell * children, children).Fill(Math.Sqrt(squares[cell]));
        if (snapshot.Melted is { } melted) StoreMelted(melted);
        return snapshot with { Step = now.Step, Time = sides.Problem.Time.Shown(now.T) };
    }

    private Values FirstFlux() => -(centres.Diffusion(0, centres.U)
        * (sides.Problem.SolvesU ? centres.GradU : centres.Material.InitialGradient.At(centres.Cells, 0)));

    // The mean of the corners, so that a cell which a sharp front crosses is partly melted.
    private void StoreMelted(double[] melted)
    {
        var mesh = snapshot.Mesh;
        for (int cell = 0; cell < melted.Length; cell++)
        {
            if (side.Domain.Problem.Materials[mesh.CellLabels[cell]].Melting is not { } melting) continue;
            double sum = 0;
            foreach (int vertex in mesh.VerticesOf(cell)) sum += melting.FractionAt(snapshot.U[vertex]);
            melted[cell] = sum / mesh.VerticesOf(cell).Length;
        }
    }

    // A discontinuous u needs each cell to have vertices of its own.
    private static Mesh ForDisplay(Mesh mesh, bool unshare)
    {
        int next = 0;
        return new Mesh
        {
            Dimension = mesh.Dimension,
            Stride = mesh.Stride,
            Shapes = mesh.Shapes,
            CellLabels = mesh.CellLabels,
            Coordinates = unshare ? [.. mesh.CellVertices.Where(vertex => vertex >= 0).SelectMany(vertex => mesh.Position(vertex).ToArray())] : mesh.Coordinates,
            CellVertices = unshare ? Array.ConvertAll(mesh.CellVertices, vertex => vertex < 0 ? -1 : next++) : mesh.CellVertices,
            MarkedFaces = Array.FindAll(mesh.MarkedFaces, face => !face.IsInner),
        };
    }

    private void StoreCorners(Batch batch, ReadOnlySpan<double> values)
    {
        (int[][] lattice, int[] vertices, double[] u) = (lattices[batch.Shape].Children, snapshot.Mesh.CellVertices, snapshot.U);
        for (int lane = 0, at = batch.First * children * snapshot.Mesh.Stride; lane < batch.Count; lane++)
        {
            foreach (int[] child in lattice)
            {
                for (int corner = 0; corner < child.Length; corner++)
                    u[vertices[at + corner]] = values[child[corner] * Lanes.Count + lane];
                at += snapshot.Mesh.Stride;
            }
        }
    }

    private void Store(Batch batch, in Values values, double[] target, int width)
    {
        for (int component = 0; component < values.All.Length / children; component++)
        {
            var numbers = Lanes.Numbers(values[component]);
            for (int child = 0; child < children; child++)
                for (int lane = 0; lane < batch.Count; lane++)
                    target[((batch.First + lane) * children + child) * width + component] = numbers[child * Lanes.Count + lane];
        }
    }
}
