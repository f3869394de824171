using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SplitLsq.Kernels;

var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10);
var summary = BenchmarkRunner.Run<InnerLoops>(ManualConfig.CreateMinimumViable().AddJob(job).WithArtifactsPath("artifacts/kernels"));

var rates = summary.Reports.ToDictionary(
    report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name,
    report => (Milliseconds: report.ResultStatistics!.Median / 1e6, Bytes: InnerLoops.BytesMoved[report.BenchmarkCase.Descriptor.WorkloadMethod.Name]));
double bandwidth = rates[nameof(InnerLoops.Triad)].Bytes / rates[nameof(InnerLoops.Triad)].Milliseconds;
Console.WriteLine($"\n{"kernel",-16}{"ms",8}{"GB/s",8}{"of triad",10}");
foreach ((string name, (double milliseconds, long bytes)) in rates)
    Console.WriteLine(FormattableString.Invariant($"{name,-16}{milliseconds,8:F1}{bytes / milliseconds / 1e6,8:F1}{bytes / milliseconds / bandwidth,10:P0}"));
