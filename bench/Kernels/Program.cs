using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SplitLsq.Kernels;
using SplitLsq.Memory;

const int Rounds = 200;

Heap.TakeCharge();
BenchCases.Rock = args;
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10);
BenchmarkRunner.Run([typeof(Bandwidth), typeof(MatrixProducts), typeof(InnerLoops)], ManualConfig.CreateMinimumViable().AddJob(job).WithArtifactsPath("artifacts/kernels"));

// On a shared machine the bandwidth drifts between one benchmark and the next, so the shares come from rounds of all kernels in turn.
TimedKernel[] kernels = [.. new Bandwidth().Kernels, .. MatrixProducts.Kernels, .. new InnerLoops().Kernels];
double[][] rates = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(kernels, kernel => kernel.BytesPerSecond()))];

Console.WriteLine($"\n{"kernel",-20}{"MB",6}{"ms",8}{"GB/s",8}{"of triad",10}{"of streamed",13}{"of read",10}");
for (int i = 0; i < kernels.Length; i++)
{
    double Median(Func<double[], double> of) => rates.Select(of).Order().ElementAt(Rounds / 2);
    double Share(int measure) => Median(round => round[i] / round[measure]);
    (double bytes, double rate) = (kernels[i].Bytes, Median(round => round[i]));
    Console.WriteLine(FormattableString.Invariant(
        $"{kernels[i].Name,-20}{bytes / 1e6,6:F0}{1e3 * bytes / rate,8:F1}{rate / 1e9,8:F1}{Share(0),10:P0}{Share(1),13:P0}{Share(2),10:P0}"));
}
