using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// (m u, v) + τ (K∇u, ∇v) = (F, v) + τ (G, ∇v), with the boundary terms of <see cref="UBoundary"/>, and with
/// <see cref="Convection"/> if the step has a flow.
/// </summary>
internal sealed class UHalf
{
    private readonly Domain domain;
    private readonly Points at;
    private readonly UBoundary boundary;
    private readonly UJoints? joints;
    private readonly LinearSystem system;
    private readonly ThinCells thinCells;

    // The step whose matrix has been summed, but not yet handed to the solver.
    private SplitStep? open;
    private double[]? volumes;

    /// <summary>Collective.</summary>
    public UHalf(Domain domain, Points at)
    {
        (this.domain, this.at) = (domain, at);
        boundary = new UBoundary(domain);
        joints = UJoints.Find(domain, boundary.IsFixed);
        thinCells = new ThinCells(domain, at, boundary.IsFixed, joints);
        system = domain.NewSystem(domain.USpace.Shared!, boundary.IsFixed, domain.Problem.Tolerance, folding: joints?.Folding);
    }

    public SlicedOperator Product => system.Product;

    /// <summary>See <see cref="LinearSystem.Surplus"/>. Such a body is given the mean 0.</summary>
    public double? Surplus => system.Surplus;

    public bool[] IsFixed => field ??= joints?.Folding.WithFollowers(boundary.IsFixed) ?? boundary.IsFixed;

    /// <summary>See <see cref="UBoundary.Drive"/>.</summary>
    public (Bounds Given, Bounds Reachable) Drive(Moment now) => joints?.Widen(boundary.Drive(now)) ?? boundary.Drive(now);

    /// <summary>Sums the right-hand side, and the matrix if that has changed. Only the first call is collective.</summary>
    /// <param name="alongside">Called on each batch, with all that has been evaluated there at hand.</param>
    /// <returns>This rank's share of the integral of the source.</returns>
    public double Integrate(SplitStep step, Moment now, bool withMatrix, Action<Points>? alongside = null)
    {
        boundary.Follow(at.Nodes);
        bool hasOpenMatrix = withMatrix || open is not null;
        open = hasOpenMatrix ? step : null;
        if (hasOpenMatrix) system.BeginMatrix(isSymmetric: step.Flow is null);
        Array.Clear(system.Load);
        double source = 0;
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var flow = Convection.Of(step, at, domain.Problem.Degree);
            if (hasOpenMatrix) AddMatrix(step, flow);
            AddLoad(step, flow);
            source += at.Cells.Integral(at.TakenSource);
            alongside?.Invoke(at);
        }

        if (hasOpenMatrix) boundary.AddMatrix(system, step.Tau, now);
        if (hasOpenMatrix) joints?.AddMatrix(system, step.Tau, now);
        boundary.AddLoad(system.Load, step.Tau, now);
        return source;
    }

    /// <summary>Collective. Follows <see cref="Integrate"/>, improves the guess in <paramref name="u"/>, and returns the iterations.</summary>
    /// <param name="isLast">No other matrix will follow.</param>
    public int Solve(Moment now, Field u, bool isLast, Guess guess)
    {
        if (open is { } step)
        {
            Values Diffusion(Points points) => step.Tau * (step.K(points) + Convection.Of(step, points, domain.Problem.Degree).Diffusion);
            thinCells.Offer(system, points => step.M(points), Diffusion);
            system.EndMatrix(isLast);
        }

        open = null;
        boundary.SetValues(u.Numbers, now);
        joints?.SetJumps(domain.Joints.JumpsAt(now.DataTime));
        int iterations = system.Solve(u.Numbers, $"u at {now}", guess);
        if (Surplus is not null) system.Centre(u.Numbers, volumes ??= Volumes());
        return iterations;
    }

    /// <summary>Collective. Solves the last steady matrix for other data; false if no u can have their jumps.</summary>
    public bool SolveFor(PlainData data, Field u)
    {
        if (domain.Ranks.Any(joints?.UnbalancedLoop(data.Jumps) is not null)) return false;
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var load = at.Cells.Zeros(domain.USpace.Bases[batch.Shape].Count);
            at.Cells.AddScalarLoad(domain.USpace.Bases[batch.Shape], data.SourceAt(at.Cells), load);
            domain.USpace.Assemble(batch, load, system.Load);
        }

        boundary.Apply(data, system.Load, u.Numbers);
        joints?.SetJumps(data.Jumps);
        system.Approach(u.Numbers);
        return true;
    }

    /// <summary>Collective. See <see cref="UJoints.AcrossContacts"/>.</summary>
    public double[][] AcrossContacts(Field u) => joints?.AcrossContacts(u.Numbers) ?? [];

    /// <summary>Collective. Solves roughly with the last matrix, for other F and G, and no boundary data.</summary>
    public void Respond(SplitStep step, Field response)
    {
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            AddLoad(step, Convection.Of(step, at, domain.Problem.Degree));
        }

        system.SolveRoughly(response.Numbers);
    }

    /// <summary>See <see cref="LinearSystem.Energy"/>.</summary>
    public double Energy(double[] x) => system.Energy(x);

    // This rank's share of the integral of each function.
    private double[] Volumes()
    {
        var sums = new double[domain.USpace.Length];
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var integrals = at.Cells.Zeros(domain.USpace.Bases[batch.Shape].Count);
            at.Cells.AddScalarLoad(domain.USpace.Bases[batch.Shape], at.One, integrals);
            domain.USpace.Assemble(batch, integrals, sums);
        }

        return sums;
    }

    private void AddMatrix(SplitStep step, in Convection flow)
    {
        (var cells, var batch) = (at.Cells, at.Cells.Batch);
        (var basis, var nodes) = (domain.USpace.Bases[batch.Shape], domain.USpace.Shared!);
        Span<Lanes> matrix = cells.Zeros(Symmetric.Size(basis.Count)), sums = cells.Zeros(basis.Count);
        var m = step.M(at);
        if (!m.IsZero) cells.AddScalarMatrix(basis, m, matrix);
        cells.AddVectorMatrix(basis, step.Tau * (step.K(at) + flow.Diffusion), matrix);
        cells.AddScalarLoad(basis, m, sums);
        cells.AddVectorLoad(basis, m * flow.Upwind, sums);
        domain.USpace.Assemble(batch, sums, system.RowSums);
        var square = flow.UnsymmetricPart(cells, basis, m, step.Tau);
        for (int lane = 0; lane < batch.Count; lane++)
        {
            var indices = nodes.Of(batch.First + lane)[..basis.Count];
            system.AddWithoutSums(indices, Lanes.Numbers(matrix)[lane..], Lanes.Count);
            if (!square.IsEmpty) system.AddUnsymmetric(indices, Lanes.Numbers(square)[lane..], Lanes.Count);
        }
    }

    private void AddLoad(SplitStep step, in Convection flow)
    {
        (var cells, var basis) = (at.Cells, domain.USpace.Bases[at.Cells.Batch.Shape]);
        var load = cells.Zeros(basis.Count);
        var f = step.F(at);
        cells.AddScalarLoad(basis, f, load);
        cells.AddVectorLoad(basis, step.Tau * step.G(at) + f * flow.Upwind, load);
        domain.USpace.Assemble(cells.Batch, load, system.Load);
    }
}
