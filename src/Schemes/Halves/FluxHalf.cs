using SplitLsq.Algebra;
using SplitLsq.Algebra.Blocks;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// (K⁻¹σ, w) + τ (m⁻¹ div σ, div w) = (m⁻¹F, div w) + (K⁻¹G, w), with the boundary terms of <see cref="FluxBoundary"/>.
/// It is solved by hybridization: σ is broken across faces and eliminated cell by cell, and multipliers λ on the faces make
/// it continuous again. The answer is the same, but the matrix for λ is like a Laplacian, which multigrid can solve.
/// Every call is collective.
/// </summary>
internal sealed class FluxHalf
{
    private readonly Domain domain;
    private readonly Points at;
    private readonly CellUnknowns faces;
    private readonly CondensedCells condensed;
    private readonly FluxBoundary boundary;
    private readonly FluxJoints? joints;
    private readonly LinearSystem system;
    private readonly double[] multipliers;
    private readonly ContinuousFlux? continuous;
    private FluxSeams? seams;
    private double? datum;
    private bool hasG;

    // The step whose matrix has been summed, but not yet handed to the solver.
    private SplitStep? open;

    /// <param name="solvesForChange">If not, λ is kept relative to the boundary's data, so that a large datum of u costs σ no digits.</param>
    /// <param name="unconstrained">Ignores the problem's conditions, and puts λ = 0 on the whole boundary.</param>
    public FluxHalf(Domain domain, Points at, double tolerance, bool solvesForChange, bool unconstrained = false)
    {
        (this.domain, this.at) = (domain, at);
        faces = domain.Joints.Number(shape => domain.FluxElements[shape].FaceNodes);
        joints = FluxJoints.Find(domain, solvesForChange);
        datum = solvesForChange ? 0 : null;
        condensed = new CondensedCells(domain);
        boundary = new FluxBoundary(domain, faces, unconstrained);

        // There the multipliers are Crouzeix–Raviart unknowns, which hold the continuous linear functions exactly.
        bool isLinearOnTetrahedra = domain.Problem.FluxDegree() == 0 && domain.Summary.Shapes is [CellShape.Tetrahedron];
        system = domain.NewSystem(faces, boundary.IsFixed, tolerance, isLinearOnTetrahedra ? () => FaceCorners.Find(domain, faces) : null);
        system.MayDefeatMultigrid = domain.Summary.Shapes.Contains(CellShape.Tetrahedron) && domain.Traits.IsAnisotropic;
        multipliers = new double[faces.Map.Local];
        bool IsHeld(MarkedFace face) => !unconstrained && domain.ConditionOf(face).Kind != BoundaryKind.Value;
        if (domain.Problem.IsFluxContinuous) continuous = new ContinuousFlux(domain, at, tolerance, IsHeld);
    }

    public SlicedOperator Product => system.Product;

    /// <summary>What λ is relative to. It is known after the first step.</summary>
    public double Datum => datum!.Value;

    /// <summary>See <see cref="LinearSystem.Surplus"/>.</summary>
    public double? Surplus => system.Surplus;

    public int OwnedMultipliers => faces.Map.Owned;

    /// <summary>Sums the right-hand side, and the matrix if that has changed.</summary>
    /// <param name="flux">Until σ is known it keeps g = (K⁻¹G, w), from the first batch that has one.</param>
    /// <returns>This rank's share of the integral of the source.</returns>
    public double Integrate(SplitStep step, Moment now, Field flux, bool withMatrix)
    {
        if (domain.Traits.HasNonlinearLaws) boundary.Follow(at.Nodes);
        datum ??= boundary.Middle(now);
        open = withMatrix ? step : null;
        if (withMatrix) system.BeginMatrix();
        joints?.Evaluate(now, withMatrix);
        double source = 0;
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            var m = step.M(at);
            if (withMatrix) AddMatrix(step, m);
            AddLoad(step, m, flux);
            source += at.Cells.Integral(at.TakenSource);
        }

        if (withMatrix) boundary.AddMatrix(system, now);
        return source;
    }

    /// <summary>Sums the matrix of a step and builds its solver, with no right-hand side.</summary>
    public void Prepare(SplitStep step, Moment now, bool isLast)
    {
        open = step;
        system.BeginMatrix();
        joints?.Evaluate(now, withMatrix: true);
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            AddMatrix(step, step.M(at));
        }

        boundary.AddMatrix(system, now);
        CloseMatrix(isLast);
    }

    /// <summary>Follows <see cref="Integrate"/>. Overwrites <paramref name="flux"/> and <paramref name="cellValue"/>, and returns the iterations.</summary>
    /// <param name="cellValue">p = (F − τ div σ)/m, if it is wanted.</param>
    /// <param name="trace">For a step that solves for a change: u on the faces before it.</param>
    /// <param name="isLast">No other matrix will follow.</param>
    public int Solve(Moment now, Field flux, Field? cellValue, Field? trace, bool isLast)
    {
        CloseMatrix(isLast);
        boundary.AddLoad(system.Load, multipliers, now, Datum, trace?.Numbers);
        int iterations = system.Solve(multipliers, $"the flux at {now}", now.Dt == domain.Problem.Time.Step ? Guess.EvenSteps : Guess.NextStep);
        Recover(flux, cellValue, load: null);
        return iterations + Finish(now, flux);
    }

    /// <summary>For the last matrix of all, starting from the last solution. Null if that matrix does not suit blocks.</summary>
    public BlockSolver? NewBlockSolver()
    {
        var solver = system.NewBlockSolver();
        for (int index = 0; solver is not null && index < multipliers.Length; index++)
            if (boundary.IsFixed[index]) multipliers[index] = 0;
        solver?.Guess(multipliers);
        return solver;
    }

    /// <summary>Writes the right-hand side of a step into one of a block's vectors.</summary>
    /// <param name="load">With the datum taken off.</param>
    public void Load(Moment now, FluxLoad load, double[] vector)
    {
        AddLoad(load);
        boundary.AddLoad(system.Load, multipliers, now, Datum, trace: null);
        system.TakeLoad(multipliers, vector);
    }

    /// <summary>Overwrites <paramref name="flux"/> with that of a load, and returns the iterations that this still took.</summary>
    /// <param name="found">What a block made of λ, if anything.</param>
    public int Solve(Moment now, FluxLoad load, double[]? found, bool isSolved, Field flux)
    {
        found?.CopyTo(multipliers, 0);
        if (!isSolved || system.Floats) AddLoad(load);
        boundary.AddLoad(system.Load, multipliers, now, Datum, trace: null);
        int iterations = isSolved ? 0 : system.Solve(multipliers, $"the flux at {now}", Guess.AsGiven);
        if (isSolved) system.Accept(multipliers);
        if (load.Drive is not null) flux.CopyFrom(load.Drive);
        hasG = load.Drive is not null;
        Recover(flux, cellValue: null, load);
        return iterations + Finish(now, flux);
    }

    /// <summary>Follows <see cref="Integrate"/> of a matrix that has been solved. Gives a σ that lies in H(div) exactly, and its p.</summary>
    public void SolveSeamless(Moment now, Field flux, Field cellValue)
    {
        boundary.AddLoad(system.Load, multipliers, now, datum!.Value, trace: null);
        FinishSeamless(flux, cellValue, tolerance: null);
    }

    /// <summary>The same for other data, in the place of <see cref="Integrate"/>. No step of the problem can follow it.</summary>
    public void SolveSeamless(SplitStep step, PlainData data, Field flux, Field cellValue, double? tolerance = null)
    {
        datum = 0;
        joints?.Jumps = data.Jumps;
        step = step with { F = points => data.SourceAt(points.Cells) };
        foreach (var batch in domain.Batches)
        {
            at.Load(batch);
            AddLoad(step, step.M(at), flux);
        }

        Array.Clear(multipliers);
        boundary.Apply(data, system.Load, multipliers);
        FinishSeamless(flux, cellValue, tolerance);
    }

    /// <summary>Adds the last solve's λ to a trace.</summary>
    public void AddTo(Field trace) => boundary.AddTo(trace.Numbers, multipliers, Datum);

    private void CloseMatrix(bool isLast)
    {
        if (open is not { } step) return;
        system.EndMatrix(isLast);
        continuous?.Assemble(step, isLast);
    }

    private void FinishSeamless(Field flux, Field cellValue, double? tolerance)
    {
        system.Approach(multipliers, tolerance);
        Recover(flux, cellValue, load: null);
        hasG = false;
        (seams ??= new FluxSeams(domain, faces)).Close(flux.Numbers);
    }

    private void AddMatrix(SplitStep step, in Values m)
    {
        (var cells, var batch) = (at.Cells, at.Cells.Batch);
        var matrix = Lanes.Numbers(condensed.Factor(cells, m, step.Tau, step.K(at), joints));
        for (int lane = 0, count = FaceCount(batch); lane < batch.Count; lane++)
            system.AddWithoutSums(faces.Of(batch.First + lane)[..count], matrix[lane..], Lanes.Count);

        // λ = 1 solves the step whose F is m, so that step's load is the sum of each row.
        if (m.IsZero) return;
        var polynomials = domain.CellSpace.Bases[batch.Shape];
        var moments = cells.Zeros(polynomials.Count);
        cells.AddScalarLoad(polynomials, at.One, moments);
        AddOutflows(moments, default, system.RowSums);
    }

    private void AddLoad(SplitStep step, in Values m, Field flux)
    {
        (var cells, var batch) = (at.Cells, at.Cells.Batch);
        var basis = domain.FluxSpace.Bases[batch.Shape];
        var moments = FluxLoad.MomentsOf(domain, at, step, m, Datum);
        var drive = step.G(at);
        if (!drive.IsZero && !hasG) Array.Clear(flux.Numbers, 0, batch.First * domain.FluxSpace.Stride);
        hasG |= !drive.IsZero || joints is { HasLoad: true };
        var g = hasG ? cells.Zeros(basis.Count) : default;
        if (!drive.IsZero) cells.AddVectorLoad(basis, step.K(at).Inverse() * drive, g);
        if (joints is { HasLoad: true }) joints.AddLoad(batch, at.Past, g);
        if (hasG) domain.FluxSpace.Assemble(batch, g, flux.Numbers);
        AddOutflows(moments, g, system.Load);
    }

    private void AddLoad(FluxLoad load)
    {
        foreach (var batch in domain.Batches)
        {
            at.Cells.Load(batch);
            var g = load.Drive is null ? default : domain.FluxSpace.Gather(at.Cells, load.Drive.Numbers);
            AddOutflows(domain.CellSpace.Gather(at.Cells, load.Moments.Numbers), g, system.Load);
        }
    }

    private void AddOutflows(ReadOnlySpan<Lanes> moments, ReadOnlySpan<Lanes> g, double[] target)
    {
        var batch = at.Cells.Batch;
        var outflow = at.Cells.Workspace.Take(FaceCount(batch));
        condensed.Load(batch, moments, g, outflow);
        batch.ScatterAdd(outflow, target, faces.Indices, faces.Stride);
    }

    private int FaceCount(Batch batch) => domain.FluxElements[batch.Shape].FaceNodes.Length;

    private int Finish(Moment now, Field flux)
    {
        boundary.Impose(flux.Numbers);
        hasG = false;
        return continuous?.Project(flux, $"the continuous flux at {now}") ?? 0;
    }

    /// <param name="load">Null for the one that was added last.</param>
    private void Recover(Field flux, Field? cellValue, FluxLoad? load)
    {
        var cells = at.Cells;
        foreach (var batch in domain.Batches)
        {
            cells.Load(batch);
            var onFaces = cells.Workspace.Take(FaceCount(batch));
            batch.Gather(multipliers, faces.Indices, faces.Stride, onFaces);
            var drive = hasG ? domain.FluxSpace.Gather(cells, flux.Numbers) : cells.Zeros(onFaces.Length);
            for (int i = 0; i < onFaces.Length; i++) drive[i] -= onFaces[i];

            var sigma = cells.Workspace.Take(domain.FluxSpace.Bases[batch.Shape].Count);
            var p = cells.Workspace.Take(cellValue is null ? 0 : domain.CellSpace.Bases[batch.Shape].Count);
            if (load is not null) condensed.Load(batch, domain.CellSpace.Gather(cells, load.Moments.Numbers), default, default);
            condensed.Recover(batch, drive, sigma, p);
            domain.FluxSpace.Assemble(batch, sigma, flux.Numbers);
            foreach (ref var value in p) value += new Lanes(Datum);
            if (cellValue is not null) domain.CellSpace.Assemble(batch, p, cellValue.Numbers);
        }
    }
}
