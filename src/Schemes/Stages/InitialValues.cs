using SplitLsq.Elements;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>Turns the formula u₀ into the fields of step 0.</summary>
internal static class InitialValues
{
    private const int ExtraDegreeForMoments = 4;

    /// <summary>Coefficients that are wrong from the data alone are reported before anything is solved or written.</summary>
    public static void CheckCoefficients(Side side)
    {
        foreach (var batch in side.Domain.Batches)
        {
            side.At.Load(batch);
            var material = side.At.Material;
            foreach (var coefficient in (ReadOnlySpan<CompiledCoefficient?>)[material.Capacity, material.Diffusion, material.Memory, material.Relaxation])
                if (coefficient is { DependsOnU: false }) coefficient.At(side.At.Cells, side.Domain.Problem.Time.Step);
        }
    }

    /// <summary>Collective.</summary>
    public static void SetU(Side side, Scheme scheme)
    {
        if (scheme.SolvesForGradient) Project(side.Domain, side.Past.U[0]);
        else InitialNodes.Set(side.Domain, side.Past.U[0]);
        if (side.Domain.Problem.StartsSteady) new SteadySolver(side, scheme).Solve(step: 0);
    }

    /// <summary>Collective. Sets what the flux of the first step reads of an earlier one.</summary>
    public static void SetFlux(Side side, Scheme scheme, Moment start)
    {
        if (scheme.CellLevels > 0) Project(side.Domain, side.Past.Cell[0]);
        if (scheme.SolvesForGradient) InterpolateFlux(side, side.Past.Gradient[0]);
        else if (scheme.IsIncremental && side.Domain.Problem.InitialFlux == InitialFlux.Projected) ProjectFlux(side, start);
        else if (scheme.IsIncremental) InterpolateFlux(side, gradient: null);
    }

    /// <summary>The projection onto the cell polynomials that keeps (u₀, div w).</summary>
    private static void Project(Domain domain, Field cellValue)
    {
        var cells = new CellMap(domain.Mesh, domain.Rules);
        foreach (var batch in domain.Batches)
        {
            cells.Load(batch);
            var initial = domain.Materials[batch.Label].ResolvedInitial.At(cells, 0);
            CellPolynomials.Project(domain, cells, cells.AsSeenByDivergence(initial, domain.Problem.FluxIndex), cellValue);
        }
    }

    /// <summary>Collective. (A⁻¹σ, w) = (u₀, div w) with the boundary terms of t = 0, which is a split step with τ = 0.</summary>
    private static void ProjectFlux(Side side, Moment start)
    {
        var step = new SplitStep(
            M: at => at.One,
            Tau: 0,
            K: at => at.Diffusion(0, at.IsNonlinear ? at.U : default),
            F: at => at.Material.ResolvedInitial.At(at.Cells, 0),
            G: _ => default);
        var half = new FluxHalf(side.Domain, side.At, side.Domain.Problem.Tolerance, solvesForChange: false);
        half.Integrate(step, start, side.Past.Flux[0], withMatrix: true);
        half.Solve(start, side.Past.Flux[0], cellValue: null, trace: null, isLast: true);
        half.AddTo(side.Past.Trace);
    }

    /// <summary>Interpolates −A ∇u₀, and ∇u₀ too if it is wanted, and takes the trace from u₀ at the face nodes.</summary>
    private static void InterpolateFlux(Side side, Field? gradient)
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
