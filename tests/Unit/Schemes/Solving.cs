using SplitLsq.Cases;
using SplitLsq.Parallel;
using SplitLsq.Runs;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Results;
using SplitLsq.Shared;

namespace SplitLsq.Unit.Schemes;

/// <summary>A case being solved in this process, with no output.</summary>
internal sealed class Solving
{
    public Solving(CaseDocument document)
    {
        var world = Communicator.Alone();
        Plan = RunPlan.Make(document, world, ranks: 1, new RunOptions());
        Simulation = Plan.SetUp(world);
        Simulation.Start();
    }

    public RunPlan Plan { get; }

    public Simulation Simulation { get; }

    public ErrorNorms Errors => Simulation.Measure().Errors!;

    public static Solving Start(Trial trial)
    {
        var folder = Directory.CreateTempSubdirectory("splitlsq-test-");
        try
        {
            return new Solving(CaseDocument.Load(trial.WriteTo(folder.FullName)));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static Solving Finish(Trial trial) => Start(trial).Finish();

    public StepRecord Advance()
    {
        int signal = 0;
        return Simulation.Advance(ref signal);
    }

    public Solving Finish()
    {
        while (!Simulation.IsOver) Advance();
        return this;
    }

    public double Outflow(string boundary) => Simulation.Record.Outflow[Array.IndexOf(Plan.BoundaryNames, boundary)];
}
