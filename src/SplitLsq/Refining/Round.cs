using System.Text.Json;
using SplitLsq.Output;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Refining;

/// <summary>The case solved on one mesh. It writes no file, as nobody knows yet whether it is the last; it keeps what they need.</summary>
internal sealed class Round
{
    // The estimate is taken about so often in a transient run.
    private const int Samples = 16;

    private readonly Communicator world;
    private readonly RankUsage start;
    private double[] errorsOverTime = [];
    private double sampledAt;

    /// <summary>Collective. Sets it up.</summary>
    public Round(RunPlan plan, Communicator world)
    {
        this.world = world;
        Plan = plan;
        double began = world.Timeline.Now;
        using (world.Timeline.Measure(Activity.Setup))
        {
            Simulation = plan.SetUp(world);
            Simulation.Start();
            Note();
        }

        start = RankUsage.Of(world.Timeline);
        SetupSeconds = start.Total - began;
    }

    public RunPlan Plan { get; }

    public Simulation Simulation { get; }

    /// <summary>From step 0 on.</summary>
    public List<StepRecord> Records { get; } = [];

    /// <summary>The answers at each output time.</summary>
    public List<JsonElement> Times { get; } = [];

    public double SetupSeconds { get; }

    public RankUsage Usage { get; private set; }

    private Timing Timing => Plan.Problem.Time;

    /// <summary>Collective. False if it was stopped before its end.</summary>
    public bool March(RunOptions options, Action<Simulation>? afterStep = null)
    {
        options.Observer?.Began(Simulation.Time);
        var pacer = new Pacer(options, world.Timeline, checkpointsByClock: false);
        for (int signal = 0; (Wish)signal != Wish.Stop && !Simulation.IsOver;)
        {
            signal = (int)pacer.BeforeStep();
            Simulation.Advance(ref signal);
            Note();
            if (!Timing.IsSteady) SampleErrors();
            afterStep?.Invoke(Simulation);
            options.AfterStep?.Invoke(Plan, Simulation);
        }

        Usage = RankUsage.Of(world.Timeline).Since(start);
        return Simulation.IsOver;
    }

    /// <summary>Collective. The bound's indicators; in time, half of each is for the errors that its cell made on the way.</summary>
    public double[] Indicators(GoalBound bound)
    {
        double earlier = world.Sum(errorsOverTime.Sum()), final = world.Sum(bound.Indicators.Sum());
        if (!(earlier > 0) || !double.IsFinite(earlier)) return bound.Indicators;
        return [.. errorsOverTime.Zip(bound.Indicators, (over, last) => over / earlier + (final > 0 ? last / final : 0))];
    }

    private void Note()
    {
        Records.Add(Simulation.Record);
        if (Timing.OutputAt(Simulation.Time) is { } time)
            Times.Add(AnswerJson.Entry(Plan, time, Simulation.Record, Simulation.FindExtremes()));
    }

    // Chosen steps crowd where something happens, so every so many of them are sampled too.
    private void SampleErrors()
    {
        double span = Simulation.Time - sampledAt;
        bool isCrowded = Timing.Steps is null && Simulation.Step % Samples == 0;
        if (span < Timing.End / Samples && !isCrowded) return;
        double[] squares = Simulation.EstimateCells();
        if (errorsOverTime.Length == 0) errorsOverTime = new double[squares.Length];
        for (int cell = 0; cell < squares.Length; cell++) errorsOverTime[cell] += span * squares[cell];
        sampledAt = Simulation.Time;
    }
}
