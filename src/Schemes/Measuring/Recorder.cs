using System.Runtime.InteropServices;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Makes each step's <see cref="StepRecord"/> in one sum over all ranks, and keeps the running balance.</summary>
internal sealed class Recorder
{
    private const int Outflow = 0, UIterations = 1, FluxIterations = 2, GrossOutflow = 3;
    private const int FirstSignal = 4, Signals = 2, FirstOfProgress = FirstSignal + Signals;

    // Each step that the reported one is cut into has these.
    private const int Stored = 0, Source = 1, Convected = 2, StepOutflow = 3, Turnover = 4, PerStep = 5;

    private readonly Sides sides;
    private readonly PointProbes probes;
    private readonly GroupStatistics statistics;
    private readonly int firstGroup, firstProbe, firstStatistic, firstStep;
    private readonly List<double> shares = [];
    private Balance total, lastChange;
    private double lastOutflow, turnover;

    /// <summary>Collective.</summary>
    public Recorder(Sides sides, MeshSummary mesh)
    {
        this.sides = sides;
        var wanted = sides.Problem.Probes;
        probes = new PointProbes(sides, [.. wanted.Select(probe => probe.Point)]);
        string[] lost =
        [
            .. wanted.Where((_, i) => !probes.Found[i])
                .Select(probe => $"{probe.Origin}: the point {Triple.From(probe.Point).Describe(probe.Point.Length)} is outside the mesh."),
        ];
        if (lost.Length > 0) throw new InputException(lost);
        firstGroup = FirstOfProgress + Progress.Length;
        firstProbe = firstGroup + sides.FluxBoundaries.Groups.Count;
        statistics = new GroupStatistics(sides, mesh);
        firstStatistic = firstProbe + probes.Length;
        firstStep = firstStatistic + statistics.Length;
    }

    public StepRecord Record { get; private set; } = null!;

    public Progress Progress { get; private set; }

    public RunTotals Totals => new(total, lastChange, Record.UIterations, Record.FluxIterations, turnover, Progress);

    private Span<double> Shares => CollectionsMarshal.AsSpan(shares);

    /// <summary>Collective. Begins at step 0, or at a later one with the <see cref="Totals"/> of that step.</summary>
    public void Begin(Moment now, RunTotals totals, Progress? progress)
    {
        (total, lastChange, turnover) = (totals.Total, totals.LastChange, totals.Turnover);
        Collect([], progress, new UOutcome([], totals.UIterations), [], totals.FluxIterations, signal: 0);
        Sum(now, []);
    }

    /// <summary>Collective over the u group. Works out this rank's share of the record.</summary>
    /// <param name="u">With <paramref name="progress"/>, null on a rank that has no u stage.</param>
    /// <param name="outflows">Null on a rank that has no flux stage.</param>
    /// <param name="signal">From 0 to 2.</param>
    public void Collect(IReadOnlyList<Moment> steps, Progress? progress, UOutcome? u, IReadOnlyList<double>? outflows, int fluxIterations, int signal)
    {
        CollectionsMarshal.SetCount(shares, firstStep + PerStep * steps.Count);
        var own = Shares;
        own.Clear();
        if (signal > 0) own[FirstSignal + signal - 1] = 1;
        if (sides.Groups.U is { IsRoot: true })
        {
            progress!.Value.CopyTo(own[FirstOfProgress..]);
            own[UIterations] = u!.Iterations;
            own[FluxIterations] = u.FluxIterations;
        }

        if (sides.Groups.Flux is { IsRoot: true }) own[FluxIterations] += fluxIterations;
        probes.Write(own[firstProbe..]);
        statistics.Write(own[firstStatistic..]);
        (own[Outflow], own[GrossOutflow]) = sides.Flux?.Outflow(own[firstGroup..firstProbe]) ?? default;
        if (!sides.Problem.SolvesFlux) own[firstGroup..firstProbe].Fill(own[Outflow] = double.NaN);
        for (int i = 0; i < steps.Count; i++)
        {
            var step = own[(firstStep + PerStep * i)..];
            var flows = u?.Flows[i] ?? default;
            step[Stored] = flows.Stored;
            step[Source] = flows.Source;
            step[Convected] = flows.Convected;
            step[Turnover] = flows.Turnover;
            step[StepOutflow] = i == steps.Count - 1 ? own[Outflow] : sides.Scheme.HasBalancingFlux ? flows.Outflow : outflows?[i] ?? 0;
        }
    }

    /// <summary>Collective. Returns the largest signal that any rank collected.</summary>
    public int Sum(Moment now, IReadOnlyList<Moment> steps)
    {
        var sums = Shares;
        sides.World.AllReduce(sums, Reduction.Sum);
        for (int i = 0; i < steps.Count; i++) AddToBalance(steps[i], sums[(firstStep + PerStep * i)..]);
        lastOutflow = sums[Outflow];
        turnover += steps.Sum(step => step.Dt) * (sums[GrossOutflow] - Math.Abs(lastOutflow));
        Progress = Progress.From(sums[FirstOfProgress..]);
        var values = new PointValue[probes.Found.Length];
        for (int probe = 0; probe < values.Length; probe++) values[probe] = probes.Read(sums[firstProbe..], probe);
        double[] outflows = sums[firstGroup..firstProbe].ToArray();
        double time = sides.Problem.Time.Shown(now.T);
        Record = new StepRecord(now.Step, time, values, outflows, (int)sums[UIterations], (int)sums[FluxIterations], total)
        {
            Regions = statistics.Regions(sums[firstStatistic..]),
            Boundaries = statistics.Boundaries(sums[firstStatistic..]),
        };
        return sums.Slice(FirstSignal, Signals).LastIndexOfAnyExcept(0) + 1;
    }

    // Rates are summed in time as the scheme itself does it, so that the imbalance shows the error in space alone.
    private void AddToBalance(Moment now, ReadOnlySpan<double> step)
    {
        double tau = sides.Scheme.Describe(now).Tau;
        double Change(double overStep, double last) => now.IsSteady ? overStep : (overStep + now.Old * last) / now.Lead;
        lastChange = new Balance(
            step[Stored],
            Change(now.Dt * step[Source], lastChange.Source),
            Change(tau * step[StepOutflow] + (now.Dt - tau) * lastOutflow, lastChange.Outflow),
            Change(now.Dt * step[Convected], lastChange.Convected));
        total += lastChange;
        turnover += step[Turnover] + Math.Abs(lastChange.Outflow) + Math.Abs(lastChange.Source) + Math.Abs(lastChange.Convected);
    }
}
