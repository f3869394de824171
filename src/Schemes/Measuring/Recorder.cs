using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Makes each step's <see cref="StepRecord"/> in one sum over all ranks, and keeps the running balance.</summary>
internal sealed class Recorder
{
    private const int Stored = 0, Source = 1, Outflow = 2, Convected = 3, UIterations = 4, FluxIterations = 5, FirstGroup = 6;

    private readonly Sides sides;
    private readonly Gauges probes;
    private readonly BalanceTerms? terms;
    private readonly double[] shares;
    private readonly int firstProbe;
    private Balance total, lastChange;
    private double lastOutflow;

    /// <summary>Collective.</summary>
    public Recorder(Sides sides)
    {
        this.sides = sides;
        var wanted = sides.Problem.Probes;
        probes = new Gauges(sides, [.. wanted.Select(probe => probe.Point)]);
        string[] lost = [.. wanted.Where((_, i) => !probes.Found[i]).Select(probe => $"{probe.Origin}: the point {Triple.From(probe.Point).Describe(probe.Point.Length)} is outside the mesh.")];
        if (lost.Length > 0) throw new InputException(lost);

        terms = sides.U is { } side ? new BalanceTerms(side, sides.USpace!) : null;
        firstProbe = FirstGroup + sides.FluxBoundaries.Groups.Count;
        shares = new double[firstProbe + probes.Length];
    }

    public StepRecord Record { get; private set; } = null!;

    /// <summary>What a checkpoint keeps of the run so far. The order is part of its format.</summary>
    public double[] Totals =>
    [
        total.Stored, total.Source, total.Outflow, total.Convected, lastChange.Source, lastChange.Outflow, lastChange.Convected, Record.UIterations, Record.FluxIterations,
    ];

    /// <summary>Collective. Begins at step 0, or at a later one with the <see cref="Totals"/> of that step.</summary>
    public void Begin(Moment now, double[]? totals)
    {
        totals ??= new double[9];
        (total, lastChange) = (new Balance(totals[0], totals[1], totals[2], totals[3]), new Balance(0, totals[4], totals[5], totals[6]));
        Collect(now, new StepOutcome((int)totals[7], (int)totals[8], 0), isStep: false);
        Sum(now, isStep: false);
    }

    /// <summary>Works out this rank's share of the record.</summary>
    public void Collect(Moment now, StepOutcome outcome, bool isStep = true)
    {
        Array.Clear(shares);
        if (isStep && terms is not null) (shares[Stored], shares[Convected]) = terms.Measure(now);
        shares[Source] = outcome.Source;
        shares[UIterations] = sides.Groups.U is { IsRoot: true } ? outcome.UIterations : 0;
        shares[FluxIterations] = sides.Groups.Flux is { IsRoot: true } ? outcome.FluxIterations : 0;
        probes.Write(shares.AsSpan(firstProbe));
        if (sides.Flux is not { } side) return;

        int stride = side.Domain.FluxSpace.Stride;
        foreach (var face in side.Domain.Mesh.MarkedFaces)
        {
            double outflow = 0;
            var element = side.Domain.FluxElements[side.Domain.Mesh.Shapes[face.Cell]];
            foreach (double moment in element.On(face.Face, side.Past.Flux[0].Numbers.AsSpan(face.Cell * stride))) outflow += moment;
            foreach (int group in sides.FluxBoundaries.Labels[face.Label]) shares[FirstGroup + group] += outflow;
            if (!face.IsInner) shares[Outflow] += outflow;
        }
    }

    /// <summary>Collective.</summary>
    public void Sum(Moment now, bool isStep = true)
    {
        sides.World.AllReduce(shares.AsSpan(), Reduction.Sum);
        if (isStep) AddToBalance(now);
        lastOutflow = shares[Outflow];
        PointValue[] values = [.. Enumerable.Range(0, probes.Found.Length).Select(probe => probes.Read(shares.AsSpan(firstProbe), probe))];
        Record = new StepRecord(now.Step, now.T, values, shares[FirstGroup..firstProbe], (int)shares[UIterations], (int)shares[FluxIterations], total);
    }

    // Rates are summed in time as the scheme itself does it, so that the imbalance shows the error in space alone.
    private void AddToBalance(Moment now)
    {
        bool isBdf2 = sides.Scheme.DifferenceOrder(now) == 2;
        double tau = sides.Scheme.Describe(now).Tau;
        double Change(double overStep, double last) => isBdf2 ? (2 * overStep + last) / 3 : overStep;
        lastChange = new Balance(
            shares[Stored],
            Change(now.Dt * shares[Source], lastChange.Source),
            Change(tau * shares[Outflow] + (now.Dt - tau) * lastOutflow, lastChange.Outflow),
            Change(now.Dt * shares[Convected], lastChange.Convected));
        total = new Balance(total.Stored + lastChange.Stored, total.Source + lastChange.Source, total.Outflow + lastChange.Outflow, total.Convected + lastChange.Convected);
    }
}
