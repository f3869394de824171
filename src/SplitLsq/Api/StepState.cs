using SplitLsq.Runs;
using SplitLsq.Schemes;

namespace SplitLsq;

/// <summary>The fields after a time step. Every rank sees the same values.</summary>
public class StepState
{
    private readonly Simulation simulation;
    private readonly int dimension;

    internal StepState(RunPlan plan, Simulation simulation)
    {
        (this.simulation, dimension) = (simulation, plan.Problem.Dimension);
        var record = simulation.Record;
        (var timing, var progress) = (plan.Problem.Time, simulation.Totals.Progress);
        (Step, Time) = (record.Step, record.Time);
        double left = simulation.IsOver ? 0 : Math.Ceiling((timing.End - Time) / progress.Clock.Last);
        StepCount = simulation.IsOver ? Step : timing.Count ?? (int)Math.Min(Step + left, int.MaxValue);
        IsOutputTime = timing.OutputAt(Time) is not null;
        (Min, Max) = progress.Range;
        TimeError = progress.TimeError;
        Probes = plan.ProbeNames.Zip(record.Probes).ToDictionary(probe => probe.First, probe => new FieldValue(probe.Second));
        Outflow = plan.BoundaryNames.Zip(record.Outflow).ToDictionary();
        Regions = plan.RegionNames.Zip(record.Regions.Select(group => new GroupValue(group))).ToDictionary();
        Boundaries = plan.UBoundaryNames.Zip(record.Boundaries.Select(group => new GroupValue(group))).ToDictionary();
    }

    /// <summary>How many steps have been taken.</summary>
    public int Step { get; }

    /// <summary>How many steps the case has. If the run chooses them, this is a forecast until the last.</summary>
    public int StepCount { get; }

    /// <summary>The time that has been reached.</summary>
    public double Time { get; }

    /// <summary>Whether that time is one of <c>output.times</c>.</summary>
    public bool IsOutputTime { get; }

    /// <summary>The least u at any node.</summary>
    public double Min { get; }

    /// <summary>The greatest u at any node.</summary>
    public double Max { get; }

    /// <summary>The estimated error from time stepping, as a share of the range of u.</summary>
    public double TimeError { get; }

    /// <summary>The values at the probes of the case, by name.</summary>
    public IReadOnlyDictionary<string, FieldValue> Probes { get; }

    /// <summary>∫σ·n over each named boundary of the mesh, positive outwards.</summary>
    public IReadOnlyDictionary<string, double> Outflow { get; }

    /// <summary>u in each named region. <c>all</c> is the whole body, unless a region has that name.</summary>
    public IReadOnlyDictionary<string, GroupValue> Regions { get; }

    /// <summary>u on each named boundary.</summary>
    public IReadOnlyDictionary<string, GroupValue> Boundaries { get; }

    /// <summary>Evaluates u and σ at points. Every rank must make this call, with the same points.</summary>
    /// <param name="points">Each has one coordinate for each dimension of the mesh.</param>
    /// <returns>A value for each point; null for one outside the mesh.</returns>
    /// <exception cref="InvalidOperationException">A later step has been taken since.</exception>
    public IReadOnlyList<FieldValue?> Evaluate(params double[][] points)
    {
        ArgumentNullException.ThrowIfNull(points);
        if (!points.All(point => point?.Length == dimension && point.All(double.IsFinite)))
            throw new ArgumentException($"Each point needs {dimension} finite coordinates.", nameof(points));
        if (simulation.Step != Step) throw new InvalidOperationException($"The fields of step {Step} are gone: evaluate them inside that step's callback.");
        return Array.ConvertAll(simulation.Evaluate(points), value => value is null ? null : new FieldValue(value));
    }
}
