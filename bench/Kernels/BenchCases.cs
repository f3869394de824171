using SplitLsq.Cases;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Kernels;

/// <summary>The benchmark cases, each whole on one rank.</summary>
internal static class BenchCases
{
    public static string[] Names { get; } = ["pulse-2d", "pulse-3d", "nonlinear-2d", "spe10"];

    /// <summary>The assignments that tell spe10 where its rock is.</summary>
    public static string[] Rock { get; set; } = [];

    public static Sides Load(string name)
    {
        var document = CaseDocument.Load(Path.Combine(AppContext.BaseDirectory, $"{name}.toml"));
        foreach (string assignment in name == "spe10" ? Rock : []) document = document.With(assignment);
        var alone = Communicator.Alone();
        MeshInput? mesh = null;
        var problem = document.Bind(given => (mesh = MeshInput.Load(given, alone)).Summary).Problem;
        return new Sides(problem, SchemeCatalog.Named(problem.Scheme).Scheme, RankGroups.Shared(alone), mesh!, fluxMesh: null);
    }
}
