using SplitLsq.EndToEnd.Harness;
using SplitLsq.EndToEnd.Systems;

namespace SplitLsq.EndToEnd.Cluster;

/// <summary>What can be checked of the cluster scripts without a scheduler. The rest is in tests/cluster.</summary>
public sealed class ClusterScriptTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public ClusterScriptTests()
    {
        sandbox.CopyIn("cluster-scripts", "my scripts");
        sandbox.Write("my case.toml", "mesh = { box = [[0], [1]], cells = [8] }\ntime = { end = 1, steps = 3 }\n");
        sandbox.Environment["SPLITLSQ"] = Checkout.Program;
        sandbox.Environment["MPIEXEC"] = Sandbox.Launcher(Mpi.Mpich);
    }

    // Each job stops after one step, and the stand-in for qsub starts the next one at once.
    [Theory]
    [InlineData("2", 0, 3)]
    [InlineData("1", 75, 2)]
    public void ThePbsJobSubmitsItselfUntilTheCaseOrItsTurnsEnd(string requeues, int exitCode, int steps)
    {
        sandbox.Write("my scripts/pbs-job.sh", sandbox.Read("my scripts/pbs-job.sh").Replace("--wall-time \"$stop_after\"", "--stop-after 1"));
        sandbox.Write("tools/qsub", "#!/bin/sh\nPBS_JOBID=8.server exec \"$3\"\n");
        sandbox.Write("nodes", "localhost\nlocalhost\n");
        sandbox.Execute("chmod", "+x", "tools/qsub").Expect(0);
        sandbox.Execute(
            "env", $"PATH={sandbox.PathOf("tools")}:{Environment.GetEnvironmentVariable("PATH")}", $"PBS_O_WORKDIR={sandbox.Folder}", "PBS_JOBID=7.server",
            "PBS_NODEFILE=nodes", "CASE=my case.toml", $"MAX_REQUEUES={requeues}", "my scripts/pbs-job.sh").Expect(exitCode);

        var results = sandbox.Open("my case-7.out");
        Assert.Equal((steps, 2), (results.Column("time").Count(time => time > 0), results["ranks.total"]));
    }

    // PBS starts a job with a bare PATH. It passes the user's as PBS_O_PATH, and the other variables only with -V.
    [Fact]
    public void ThePbsJobFindsTheUsersProgramsAndLoadsTheModules()
    {
        sandbox.Script("tools/splitlsq", $"exec '{Checkout.Program}' \"$@\"");
        sandbox.Script("tools/module", "echo \"$@\" >loaded");
        sandbox.Write("nodes", "localhost\n");
        sandbox.Execute(
            "env", "-i", "PATH=/bin:/usr/bin", $"PBS_O_PATH={sandbox.PathOf("tools")}", $"PBS_O_WORKDIR={sandbox.Folder}",
            "PBS_JOBID=7.server", "PBS_NODEFILE=nodes", "CASE=my case.toml", "MPIEXEC=mpiexec.mpich", "MODULES=mpich metis",
            "my scripts/pbs-job.sh").Expect(0);

        Assert.Equal(3, sandbox.Open("my case-7.out")["steps"]);
        Assert.Equal("load mpich metis\n", sandbox.Read("loaded"));
        Assert.Contains("\n#PBS -V\n", sandbox.Read("my scripts/pbs-job.sh"));
    }

    [Fact]
    public void TheHostfileLaunchCountsTheRanksOfEachLine()
    {
        sandbox.Write("my hosts", "# this machine, three ways\r\nlocalhost\r\n\r\n localhost:1  # again\r\nlocalhost slots=2");
        Launch().Expect(0);
        Assert.Equal(4, sandbox.Open("my case.out")["ranks.total"]);
    }

    [Fact]
    public void TheHostfileLaunchNamesABadLine()
    {
        sandbox.Write("my hosts", "localhost\nlocalhost cores=2\n");
        Assert.StartsWith("my hosts:2: expected", Launch().Expect(2).Error);
    }

    public void Dispose() => sandbox.Dispose();

    private Outcome Launch() => sandbox.Execute(sandbox.PathOf("my scripts/hostfile-launch.sh"), "my hosts", "run", "my case.toml");
}
