using SplitLsq.Formulas;
using SplitLsq.Meshes;
using static SplitLsq.Formulas.Formula;

namespace SplitLsq.Schemes.Problems;

/// <summary>Latent heat, as a capacity that is raised evenly over the range in which a material melts.</summary>
/// <param name="Latent">For each unit of volume.</param>
internal sealed record Melting(Coefficient Latent, double Low, double High)
{
    // A material that melts at one value is given a range of this share of the span of the data.
    private const double WidthShare = 1e-4;

    public double FractionAt(double u) => u <= Low ? 0 : u >= High ? 1 : (u - Low) / (High - Low);

    /// <summary>
    /// Gives each material that melts at one value its range. One that starts just there is taken as melted if its data
    /// can only cool it, and else as solid.
    /// </summary>
    public static Problem Widen(Problem problem, MeshSummary mesh)
    {
        if (!problem.AllMaterials.Any(IsSharp)) return problem;
        var data = problem.LevelsOfU(mesh);
        return problem.WithEach(material =>
        {
            if (!IsSharp(material)) return material;
            double point = material.Melting!.Low, width = WidthShare * Problem.SpanOf(data.With(point));
            double below = point <= data.Low ? 0 : point >= data.High ? 1 : 0.5;
            return (material.Melting with { Low = point - below * width, High = point + (1 - below) * width }).AddTo(material);
        });
    }

    public Material AddTo(Material material)
    {
        if (High == Low) return material with { Melting = this };
        var u = Of(Variable.U);
        var isMelting = Apply(Operation.Less, Low, u) * Apply(Operation.Less, u, High);
        var capacity = material.Capacity.Components[0] + Apply(Operation.If, isMelting, Latent.Components[0] / (High - Low), 0);
        return material with { Melting = this, Capacity = material.Capacity with { Components = [capacity] } };
    }

    private static bool IsSharp(Material material) => material.Melting is { } melting && melting.Low == melting.High;
}
