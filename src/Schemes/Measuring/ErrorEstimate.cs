using System.Numerics.Tensors;
using SplitLsq.Elements;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Measuring;

/// <summary>
/// How far the newest u and σ are from fitting each other, in the norm of the energy. Its square has three terms:
/// |K^(−1/2) (σ + K∇u − G)|² for the flux law, r² / (m/τ + π² K/h²) for what the balance leaves, and (σ·n − h (u − u∞))² / h
/// on a face with a transfer. The u side must hold the newest flux, and a step must have been taken.
/// </summary>
internal sealed class ErrorEstimate(Sides sides, Moment now)
{
    private readonly SplitStep step = sides.Scheme.Describe(now);
    private readonly Term g = sides.Scheme.EstimateG(now);

    /// <summary>The square on each of this rank's cells.</summary>
    public double[] ByCell()
    {
        (var domain, var at) = (sides.U!.Domain, sides.U.At);
        double[] squares = OnFaces();
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var own = squares.AsSpan(batch.First, batch.Count);
            TensorPrimitives.Add(own, at.Cells.CellIntegrals(InCells(at)), own);
        }

        return squares;
    }

    /// <summary>The first two terms.</summary>
    public Values InCells(Points at) => InCells(at, new Fluxes(step.K(at), at.Flux, at.GradU, g(at)));

    /// <summary>The third term, by cell. A flux on a mesh of its own is not known on the faces, and has none.</summary>
    public double[] OnFaces()
    {
        var squares = new double[sides.U!.Domain.Mesh.CellCount];
        if (!sides.HasTwoMeshes) sides.TransferMisfits.AddTo(squares, now);
        return squares;
    }

    /// <summary>With the first two terms: the squares of σ and of the flux of u in the same norm, off the wells, and a mean of K's diagonal.</summary>
    public (Values Density, double Flux, double U, double Diffusion) WithEnergies(Points at)
    {
        var fluxes = new Fluxes(step.K(at), at.Flux, at.GradU, g(at));
        double mean = at.Cells.Integral(MeanDiagonal(at.Cells, fluxes.Resistance).Inverse());
        return (InCells(at, fluxes), OffWells(at, fluxes.Square(fluxes.Own)), OffWells(at, fluxes.Square(fluxes.AgainstU)), mean);
    }

    /// <summary>An integral over a batch, but for the cells of point sources, where the true flux has no finite norm.</summary>
    public double OffWells(Points at, in Values scalar)
    {
        var integrals = at.Cells.CellIntegrals(scalar);
        foreach (var part in sides.U!.Domain.Wells?.In(at.Cells.Batch) ?? []) integrals[part.Lane] = 0;
        return TensorPrimitives.Sum<double>(integrals);
    }

    private Values InCells(Points at, in Fluxes fluxes)
    {
        Values left = Supply(at) - at.DivFlux, storage = now.Lead / now.Dt * at.Capacity(now.DataTime, at.State);
        return fluxes.Square(fluxes.Own + fluxes.AgainstU) + left * left / (storage + Stiffness(at.Cells) / MeanDiagonal(at.Cells, fluxes.Resistance));
    }

    // π²/h², with the width h of a cube that has the cell's Jacobian.
    private Values Stiffness(CellMap cells)
    {
        var result = cells.Workspace.New(ValueKind.Scalar);
        var determinant = cells.Determinant.All[0];
        result.All[0] = sides.Problem.IsAxisymmetric ? determinant / (Math.Tau * cells.Position[0][0]) : determinant;
        var first = Lanes.Numbers(result.All)[..Lanes.Count];
        for (int lane = 0; lane < first.Length; lane++)
        {
            double size = Math.Abs(first[lane]);
            double width = cells.Workspace.Dimension switch { 1 => size, 2 => Math.Sqrt(size), _ => Math.Cbrt(size) };
            first[lane] = Math.PI * Math.PI / (width * width);
        }

        result.All[1..].Fill(result.All[0]);
        return result;
    }

    private static Values MeanDiagonal(CellMap cells, in Values tensor)
    {
        if (tensor.Kind == ValueKind.Scalar) return tensor;
        var trace = cells.Workspace.New(ValueKind.Scalar);
        trace.All.Clear();
        for (int axis = 0; axis < cells.Workspace.Dimension; axis++)
            for (int point = 0; point < trace.All.Length; point++) trace.All[point] += tensor[Symmetric.At(axis, axis)][point];
        return trace / cells.Workspace.Dimension;
    }

    // The div σ that would balance u. Lagged schemes balance it at a time of their own, such as the half step.
    private Values Supply(Points at)
    {
        if (sides.Scheme is LaggedScheme) return (step.F(at) - step.M(at) * at.U) / step.Tau;
        Values u = at.U, velocity = at.Velocity(now.DataTime, at.State);
        return at.OtherSource(now, u) - Bdf2.Storage(at, now, u) / now.Dt - (velocity.IsZero ? default : velocity.Dot(at.GradU));
    }

    private readonly struct Fluxes(in Values diffusion, in Values flux, in Values gradient, in Values drive)
    {
        public Values Own { get; } = flux;

        /// <summary>K∇u − G.</summary>
        public Values AgainstU { get; } = diffusion * gradient - drive;

        public Values Resistance { get; } = diffusion.Inverse();

        public Values Square(in Values vector) => vector.Dot(Resistance * vector);
    }
}
