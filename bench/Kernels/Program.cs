using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SplitLsq.Kernels;

var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(20);
var summary = BenchmarkRunner.Run<InnerLoops>(ManualConfig.CreateMinimumViable().AddJob(job).WithArtifactsPath("artifacts/kernels"));

// As in STREAM, the best time counts: whatever else uses the memory can only slow a kernel down.
var rates = summary.Reports.ToDictionary(
    report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
    report => (Milliseconds: report.ResultStatistics!.Min / 1e6, Bytes: InnerLoops.BytesMoved[report.BenchmarkCase.Descriptor.WorkloadMethod.Name]));
double Rate(string name) => rates[name].Bytes / rates[name].Milliseconds / 1e6;

Console.WriteLine($"\n{"kernel",-16}{"ms",8}{"GB/s",8}{"of triad",10}{"of read",10}");
foreach ((string name, (double milliseconds, _)) in rates)
{
    Console.WriteLine(FormattableString.Invariant(
        $"{name,-16}{milliseconds,8:F1}{Rate(name),8:F1}{Rate(name) / Rate(nameof(InnerLoops.Triad)),10:P0}{Rate(name) / Rate(nameof(InnerLoops.Read)),10:P0}"));
}
