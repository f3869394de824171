using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stepping;

/// <summary>Turns the formula u₀ into the fields of step 0.</summary>
internal static class InitialValues
{
    private const int ExtraDegreeForMoments = 4;

    /// <summary>Collective. The nodal interpolant; a node between regions that disagree takes the mean over its cells.</summary>
    public static void Interpolate(Domain domain, Field u)
    {
        var space = domain.USpace;
        var cells = new CellMap(domain.Mesh, domain.ForEachShape(shape => new PointSet(shape, Lagrange.Nodes(shape, domain.Problem.Degree))));
        double[] sums = u.Numbers, counts = new double[space.Length];
        foreach (var batch in domain.Batches)
        {
            cells.Load(batch);
            space.Assemble(batch, domain.Materials[batch.Label].Initial.At(cells, 0).All, sums);
            space.Assemble(batch, cells.Workspace.Constant(1).All, counts);
        }

        var toOwners = new Exchanger<double>(space.Shared!.Map.ToGhosts.Reversed);
        toOwners.Run(sums, sums, add: true);
        toOwners.Run(counts, counts, add: true);
        for (int node = 0; node < space.Shared.Map.Owned; node++) sums[node] /= counts[node];
        space.Shared.Map.Spread(sums);
    }

    /// <summary>The projection onto the cell polynomials that keeps (u₀, div w).</summary>
    public static void Project(Domain domain, Field cellValue)
    {
        var cells = new CellMap(domain.Mesh, domain.Rules);
        foreach (var batch in domain.Batches)
        {
            cells.Load(batch);
            var basis = domain.CellSpace.Bases[batch.Shape];
            Span<Lanes> mass = cells.Zeros(Symmetric.Size(basis.Count)), moments = cells.Zeros(basis.Count), projection = cells.Zeros(basis.Count);
            cells.AddScalarMatrix(basis, cells.Workspace.Constant(1), mass);
            cells.AddScalarLoad(basis, cells.AsSeenByDivergence(domain.Materials[batch.Label].Initial.At(cells, 0), domain.Problem.FluxIndex), moments);
            Symmetric.Invert(mass, projection);
            Symmetric.Multiply(mass, moments, projection);
            domain.CellSpace.Assemble(batch, projection, cellValue.Numbers);
        }
    }

    /// <summary>Collective. (A⁻¹σ, w) = (u₀, div w) with the boundary terms of t = 0, which is a split step with τ = 0.</summary>
    public static void ProjectFlux(Side side, Moment start)
    {
        var step = new SplitStep(
            M: at => at.One,
            Tau: 0,
            K: at => at.Diffusion(0, at.IsNonlinear ? at.U : default),
            F: at => at.Material.Initial.At(at.Cells, 0),
            G: _ => default);
        var half = new FluxHalf(side.Domain, side.At, side.Domain.Problem.Tolerance);
        half.Assemble(step, start, isLast: true);
        half.LoadAndSolve(step, start, side.Past.Flux[0], cellValue: null, trace: null);
        half.AddTo(side.Past.Trace);
    }

    /// <summary>Interpolates −A ∇u₀, and ∇u₀ too if it is wanted, and takes the trace from u₀ at the face nodes.</summary>
    public static void InterpolateFlux(Side side, Field? gradient)
    {
        var domain = side.Domain;

        // True moments keep the divergence: that of the interpolant is the projection of that of the field. Values at the nodes do not.
        int extraDegree = domain.Problem.InitialFlux == InitialFlux.Interpolated ? 0 : ExtraDegreeForMoments;
        var interpolations = domain.ForEachShape(shape => domain.FluxElements[shape].Interpolation(extraDegree));
        var cells = new CellMap(domain.Mesh, domain.ForEachShape(shape => interpolations[shape].Points));
        foreach (var batch in domain.Batches)
        {
            cells.Load(batch);
            (var material, var element) = (domain.Materials[batch.Label], domain.FluxElements[batch.Shape]);
            (var u, var slope) = (material.Initial.At(cells, 0), material.InitialGradient.At(cells, 0));
            domain.FluxSpace.Assemble(batch, u.All[..element.FaceNodes.Length], side.Past.Trace.Numbers);
            Store(-(material.Diffusion.At(cells, 0, u) * slope), side.Past.Flux[0]);
            if (gradient is not null) Store(slope, gradient);

            // The transposed cofactors undo Piola's map.
            void Store(Values vector, Field target)
            {
                var unknowns = cells.Zeros(element.Basis.Count);
                interpolations[batch.Shape].Map.Apply(cells.Transform(vector, piola: false, transposed: true).All, unknowns);
                domain.FluxSpace.Assemble(batch, unknowns, target.Numbers);
            }
        }
    }
}
