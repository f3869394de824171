using System.CommandLine;
using SplitLsq.Cli.Display;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Cli.Commands;

internal sealed class CheckCommand : CaseCommand
{
    // Probes and coefficients are checked by setting the case up, which a large one would make slow.
    private const double LargestSetUpBytes = 300e6;

    public CheckCommand()
        : base("check", "Validate a case without solving it, and estimate its size.", "splitlsq check heat-sink.toml", "splitlsq check heat-sink.toml -n 64 --set mesh.refine=3")
    {
        Add(SharedOptions.Ranks);
        Add(SharedOptions.Layout);
        Add(SharedOptions.URanks);
        SetAction(parsed => Job.Together(MpiRuntime.World, () => Check(parsed, MpiRuntime.World)));
    }

    private void Check(ParseResult parsed, Communicator world)
    {
        var plan = RunPlan.Make(LoadCase(parsed), world, parsed.GetValue(SharedOptions.Ranks) ?? world.Size, SharedOptions.Groups(parsed));
        foreach (string warning in plan.Warnings) Terminal.Warn(warning);

        string unknowns = $"about {Figures.Count(plan.Cost.UUnknowns)} of u and {Figures.Count(plan.Cost.FluxUnknowns)} of the flux";
        bool setUp = plan.Cost.MemoryBytes(1) <= LargestSetUpBytes;
        if (setUp)
        {
            var simulation = (plan with { Ranks = world.Size, URanks = world.Size }).SetUp(world);
            simulation.Start();
            unknowns = $"{Figures.Count(simulation.UUnknowns)} of u and {Figures.Count(simulation.FluxUnknowns)} of the flux";
        }

        double bytes = plan.Cost.MemoryBytes(plan.Ranks);
        Terminal.Out.WriteLine($"{CasePath(parsed)} is valid{(setUp ? "" : "; as it is large, its probes and the values of its coefficients are left for the run to check")}.");
        PlanText.Write(Terminal.Out, plan);
        Terminal.Out.WriteRow("Unknowns", unknowns);
        Terminal.Out.WriteRow("Memory", $"about {Figures.Bytes(bytes)}" + (plan.Ranks > 1 ? $" in all, {Figures.Bytes(bytes / plan.Ranks)} for each rank" : ""));
        if (plan.Refines) Terminal.Out.WriteLine("These sizes are for the first mesh, which the run refines.");
        if (bytes > Cluster.OwnMemoryBytes) Terminal.Warn($"That is more than the {Figures.Bytes(Cluster.OwnMemoryBytes)} of memory that a run can have on this machine alone.");
    }
}
