using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SplitLsq.Kernels;
using SplitLsq.Memory;

const int Rounds = 200;

Heap.TakeCharge();
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10);
BenchmarkRunner.Run<InnerLoops>(ManualConfig.CreateMinimumViable().AddJob(job).WithArtifactsPath("artifacts/kernels"));

// On a shared machine the bandwidth drifts between one benchmark and the next, so the shares come from rounds of all kernels in turn.
var loops = new InnerLoops();
(string Name, Action Run)[] kernels =
[
    (nameof(loops.Triad), loops.Triad),
    (nameof(loops.StreamedTriad), loops.StreamedTriad),
    (nameof(loops.Read), () => loops.Read()),
    (nameof(loops.MatrixProduct), () => loops.MatrixProduct()),
    (nameof(loops.Smoother), loops.Smoother),
    (nameof(loops.Assembly), loops.Assembly),
    (nameof(loops.Formula), loops.Formula),
];
double[][] rates = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(kernels, kernel => InnerLoops.BytesMoved[kernel.Name] / Seconds(kernel.Run) / 1e9))];

Console.WriteLine($"\n{"kernel",-16}{"ms",8}{"GB/s",8}{"of triad",10}{"of streamed",13}{"of read",10}");
for (int i = 0; i < kernels.Length; i++)
{
    double Median(Func<double[], double> of) => rates.Select(of).Order().ElementAt(Rounds / 2);
    double Share(int measure) => Median(round => round[i] / round[measure]);
    double rate = Median(round => round[i]);
    Console.WriteLine(FormattableString.Invariant(
        $"{kernels[i].Name,-16}{InnerLoops.BytesMoved[kernels[i].Name] / rate / 1e6,8:F1}{rate,8:F1}{Share(0),10:P0}{Share(1),13:P0}{Share(2),10:P0}"));
}

static double Seconds(Action run)
{
    long started = Stopwatch.GetTimestamp();
    run();
    return Stopwatch.GetElapsedTime(started).TotalSeconds;
}
