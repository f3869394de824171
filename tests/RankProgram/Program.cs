using SplitLsq;
using SplitLsq.Parallel;
using SplitLsq.RankProgram;

// What the end-to-end tests run under mpiexec to reach the layers below the command. Each check throws if it is not met.
if (args[0] == "library")
{
    var interval = SolverCase.Parse("mesh = { box = [[0], [1]], cells = [8] }\ntime = { end = 1, steps = 2 }");
    int size = MpiWorld.Size;
    bool finished = Task.Run(() => interval.Solve().Finished).Result && interval.Solve().Finished;
    if (MpiWorld.Rank == 0) Console.WriteLine($"{size} ranks, finished: {finished}");
    return 0;
}

var world = MpiRuntime.World;
var checks = new MessageChecks(world);
Action[] chosen = args[0] switch
{
    "long-array" => [checks.LongArray],
    "refinement" => [.. args.Skip(1).Select<string, Action>(path => new RefinementChecks(world, path).Run)],
    _ => [checks.Gathers, checks.Exchanges, checks.AllToAll, checks.Partners],
};
Failure? failure = null;
if (args[0] == "collectives") failure = checks.Alarms();
foreach (var check in chosen) failure ??= world.Together(check, exception => new Failure(1, exception.ToString()));
if (world.IsRoot) Console.WriteLine(failure?.Message ?? $"{chosen.Length} passed on {world.Size} ranks");
world.Barrier();
MpiRuntime.Finish();
return failure?.Code ?? 0;
