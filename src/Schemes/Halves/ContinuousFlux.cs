using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The flux in continuous vector Lagrange elements. They lie inside the space of <see cref="FluxHalf"/>, so their Galerkin solution
/// is the projection of its solution in the energy (K⁻¹σ, w) + (γ div σ, div w), with γ = τ/m. Every term and boundary law of that half
/// thus serves here too. Every call is collective.
/// </summary>
internal sealed class ContinuousFlux
{
    private readonly Domain domain;
    private readonly Points at;
    private readonly Space nodes;
    private readonly CellUnknowns components;
    private readonly NodeFrames frames;
    private readonly LinearSystem system;
    private readonly PerShape<FluxInterpolation> interpolations;
    private readonly CellMap atMoments;
    private readonly double[] solution, vectors;
    private Term diffusion = null!, weight = null!;

    /// <param name="isHeld">Whether σ·n is held on a face of the boundary, rather than u given.</param>
    public ContinuousFlux(Domain domain, Points at, double tolerance, Func<MarkedFace, bool> isHeld)
    {
        this.domain = domain;
        this.at = at;
        nodes = domain.FluxNodes;
        components = nodes.Shared!.Widened(domain.Mesh.Dimension);
        frames = new NodeFrames(domain, nodes.Shared, isHeld);
        system = domain.NewSystem(components, frames.IsFixed, tolerance);
        interpolations = domain.ForEachShape(shape => domain.FluxElements[shape].Interpolation(extraDegree: 0));
        atMoments = new CellMap(domain.Mesh, domain.ForEachShape(shape => interpolations[shape].Points));
        solution = new double[components.Map.Local];
        vectors = new double[components.Map.Local];
    }

    /// <param name="isLast">No other matrix will follow.</param>
    public void Assemble(SplitStep step, bool isLast)
    {
        // No multigrid copes with the term in div σ on these elements. Without it the matrix is a mass matrix.
        bool keepsDivergence = step.Tau > 0 && domain.Problem.IsFactored(components.Map.Global);
        diffusion = step.K;
        weight = points => keepsDivergence && step.M(points) is { IsZero: false } m
            ? Unlocked(step.Tau * m.Inverse(), step.K(points))
            : default;

        system.BeginMatrix();
        var square = new double[components.Stride * components.Stride];
        var triangle = new double[Symmetric.Size(components.Stride)];
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var basis = nodes.Bases[batch.Shape];
            var matrix = Lanes.Numbers(at.Cells.VectorMatrix(basis, diffusion(at).Inverse(), weight(at)));
            for (int lane = 0, size = basis.Count * domain.Mesh.Dimension; lane < batch.Count; lane++)
            {
                for (int i = 0; i < size * size; i++) square[i] = matrix[Symmetric.At(i / size, i % size) * Lanes.Count + lane];
                frames.Turn(nodes.Shared!.Of(batch.First + lane)[..basis.Count], square);
                for (int row = 0; row < size; row++) square.AsSpan(row * size, row + 1).CopyTo(triangle.AsSpan(Symmetric.Size(row)));
                system.Add(components.Of(batch.First + lane)[..size], triangle, 1);
            }
        }

        system.EndMatrix(isLast);
    }

    /// <summary>Replaces a flux by its projection, and returns the iterations.</summary>
    public int Project(Field flux, string name)
    {
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var cells = at.Cells;
            var drive = diffusion(at).Inverse() * flux.Vector(cells);
            var load = cells.VectorLoad(nodes.Bases[batch.Shape], drive, weight(at) * flux.Scalar(cells));
            batch.ScatterAdd(load, system.Load, components.Indices, components.Stride);
        }

        frames.Turn(system.Load, back: false);
        frames.Hold(flux.Numbers, solution);
        int iterations = system.Solve(solution, name, Guess.NextStep);
        solution.CopyTo(vectors, 0);
        frames.Turn(vectors, back: true);
        foreach (var batch in domain.Batches) Store(batch, flux);
        return iterations;
    }

    // As γ grows beyond the time that diffusion takes across the whole body, these elements lock. There it is dropped.
    private Values Unlocked(in Values gamma, in Values k)
    {
        var diagonal = Triple.From(domain.Summary.Upper) - Triple.From(domain.Summary.Lower);
        var kept = gamma.Copy();
        var numbers = Lanes.Numbers(kept.All);
        for (int axis = 0; axis < domain.Mesh.Dimension; axis++)
        {
            var along = Lanes.Numbers(k[k.Kind == ValueKind.Scalar ? 0 : Symmetric.At(axis, axis)]);
            for (int i = 0; i < numbers.Length; i++)
                if (numbers[i] * along[i] > diagonal.Dot(diagonal)) numbers[i] = 0;
        }

        return kept;
    }

    private void Store(Batch batch, Field flux)
    {
        atMoments.Load(batch);
        var basis = nodes.Bases[batch.Shape];
        var atNodes = atMoments.Workspace.Take(basis.Count * domain.Mesh.Dimension);
        batch.Gather(vectors, nodes.Shared!.Indices, nodes.Stride, atNodes, domain.Mesh.Dimension);
        var values = atMoments.Workspace.New(ValueKind.Vector);
        for (int axis = 0; axis < domain.Mesh.Dimension; axis++)
            atMoments.Points.Tabulate(basis).ScalarAt.Apply(atNodes[(axis * basis.Count)..], values[axis]);

        // The transposed cofactors undo Piola's map.
        var unknowns = atMoments.Zeros(domain.FluxSpace.Bases[batch.Shape].Count);
        interpolations[batch.Shape].Map.Apply(atMoments.Transform(values, piola: false, transposed: true).All, unknowns);
        domain.FluxSpace.Assemble(batch, unknowns, flux.Numbers);
    }
}
