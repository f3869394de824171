using SplitLsq.Memory;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Measuring;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes;

/// <summary>A problem being solved, step by step. It touches no file. Every method is collective over the world.</summary>
internal sealed class Simulation
{
    private const int CellsWorthTidying = 50_000;

    private readonly Sides sides;
    private readonly Handover handover;
    private readonly Recorder recorder;
    private StepSolver? solver;
    private Camera? camera;
    private Moment now;

    /// <summary>Partitions the meshes and builds the spaces. Follow it with <see cref="Start"/> or <see cref="Restore"/>.</summary>
    public Simulation(Problem problem, RankGroups groups, MeshInput mesh, MeshInput? fluxMesh)
    {
        sides = new Sides(problem, groups, mesh, fluxMesh);
        now = new Moment(0, problem.TimeStep);
        CheckCoefficients();
        handover = new Handover(sides);
        recorder = new Recorder(sides);

        // Partitioning leaves about as much garbage as the mesh itself takes.
        if (IsLarge) Pages.ReleaseGarbage();
        solver = sides.SolvesForGradient ? new LiuSolver(sides) : new SplitSolver(sides);
        (UUnknowns, FluxUnknowns) = UnknownCounts.Count(sides);
    }

    public int Step => now.Step;

    public double Time => now.T;

    public long UUnknowns { get; }

    public long FluxUnknowns { get; }

    public StepRecord Record => recorder.Record;

    /// <summary>What a checkpoint keeps besides <see cref="State"/>; the same on every rank.</summary>
    public double[] Totals => recorder.Totals;

    private bool IsLarge => sides.All.Sum(side => side.Domain.Mesh.CellCount) > CellsWorthTidying;

    public void Start()
    {
        solver!.Start(handover);
        Begin(totals: null);
    }

    /// <summary>Goes on from a checkpoint; <paramref name="fill"/> writes its values into the fields that it is given.</summary>
    public void Restore(int step, double[] totals, Action<IReadOnlyList<StateField>> fill)
    {
        now = now with { Step = step };
        RememberedFields.Restore(sides, fill);
        handover.CopyPastOfU();
        handover.CopyPastOfFlux();
        Begin(totals);
    }

    public IReadOnlyList<StateField> State() => RememberedFields.Save(sides);

    /// <summary>Takes one step. The groups solve their halves without a word to each other, and meet only at its end.</summary>
    /// <param name="signal">Becomes the largest that any rank passed, so that ranks can agree to stop.</param>
    public StepRecord Advance(ref int signal)
    {
        foreach (var side in sides.All)
        {
            side.Past.Shift(now);
            side.At.DifferenceOrder = sides.Scheme.DifferenceOrder(now.Next);
        }

        now = now.Next;
        var outcome = solver!.Solve(now);
        if (now.Step == sides.Problem.Steps) DropSolver();
        using (sides.World.Timeline.Measure(sides.U is null ? Activity.SolveFlux : Activity.SolveU)) recorder.Collect(now, outcome);
        handover.Begin(now.Next);
        using (sides.World.Timeline.Measure(sides.Groups.IsSplit ? Activity.Idle : Activity.Reduction)) signal = (int)sides.World.Max(signal);
        handover.End();
        recorder.Sum(now);
        return Record;
    }

    /// <summary>The fields for output. The u group takes them, as it has the time; the others get null.</summary>
    public Snapshot? TakeSnapshot()
    {
        handover.FetchFlux(withCellValues: true);
        return sides.U is null ? null : (camera ??= new Camera(sides, handover.FluxRanks)).Take(now);
    }

    public Measurements Measure()
    {
        handover.FetchFlux(withCellValues: false);
        return Norms.Measure(sides, now);
    }

    /// <summary>The fields at points that every rank passes alike; null for a point outside the mesh.</summary>
    public PointValue?[] Evaluate(IReadOnlyList<double[]> points)
    {
        var gauges = new Gauges(sides, points);
        var readings = new double[gauges.Length];
        gauges.Write(readings);
        sides.World.AllReduce(readings.AsSpan(), Reduction.Sum);
        return [.. gauges.Found.Select((found, point) => found ? gauges.Read(readings, point) : null)];
    }

    private void Begin(double[]? totals)
    {
        handover.Begin(now.Next);
        handover.End();
        recorder.Begin(now, totals);

        // The solvers can then have the memory that tracing characteristics took.
        if (IsLarge) GC.Collect();
    }

    // The last measurements and files can then have its memory.
    private void DropSolver()
    {
        solver = null;
        if (IsLarge) GC.Collect();
    }

    // Coefficients that are wrong from the data alone are reported before anything is solved or written.
    private void CheckCoefficients()
    {
        if (sides.U is not { } side) return;
        foreach (var batch in side.Domain.Batches)
        {
            side.At.Load(batch);
            var material = side.At.Material;
            foreach (var coefficient in (ReadOnlySpan<Sampling.CompiledCoefficient?>)[material.Capacity, material.Diffusion, material.Memory, material.Relaxation])
                if (coefficient is { DependsOnU: false }) coefficient.At(side.At.Cells, now.Next.T);
        }
    }
}
