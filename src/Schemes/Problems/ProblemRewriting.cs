using SplitLsq.Formulas;
using SplitLsq.Formulas.Enclosures;
using SplitLsq.Meshes;

namespace SplitLsq.Schemes.Problems;

/// <summary>Helps to finish a problem with what is known only once it is about to be solved.</summary>
internal static class ProblemRewriting
{
    /// <summary>What was shared between labels stays shared.</summary>
    public static Problem WithEach(this Problem problem, Func<Material, Material> change)
    {
        var changed = problem.AllMaterials.Distinct().ToDictionary(material => material, change);
        return problem with
        {
            Materials = [.. problem.Materials.Select(material => changed[material])],
            FluxMeshMaterials = problem.FluxMeshMaterials?.Select(material => changed[material]).ToArray(),
        };
    }

    /// <summary>Changes the formula of every source, and of every boundary's further law.</summary>
    public static Problem WithSupplies(this Problem problem, Func<Formula, Formula> change)
    {
        Coefficient Changed(Coefficient scalar) => scalar with { Components = [change(scalar.Components[0])] };
        BoundaryCondition OfFaces(BoundaryCondition condition) => condition.Law is null ? condition : condition with { Law = Changed(condition.Law) };
        return problem.WithEach(material => material with { Source = Changed(material.Source) }) with
        {
            Boundaries = [.. problem.Boundaries.Select(OfFaces)],
            FluxMeshBoundaries = problem.FluxMeshBoundaries?.Select(OfFaces).ToArray(),
        };
    }

    /// <summary>An enclosure of the initial values, the values and the ambients, as far as it can be had from their formulas.</summary>
    public static Bounds LevelsOfU(this Problem problem, MeshSummary mesh, bool withInitial = true)
    {
        Bounds[] box = [0, 0, 0, new(0, problem.Time.IsSteady ? 0 : problem.Time.End), 0];
        for (int axis = 0; axis < mesh.Dimension; axis++) box[axis] = new(mesh.Lower[axis], mesh.Upper[axis]);
        var levels = problem.Boundaries.Where(condition => condition.Kind != BoundaryKind.Flux).Select(condition => condition.Data);
        return levels.Concat(withInitial ? problem.Materials.Select(material => material.Initial) : []).OfType<Coefficient>().Distinct()
            .Select(given => new IntervalProgram(given.Components[0]).Over(box).Values)
            .Where(range => double.IsFinite(range.Width))
            .DefaultIfEmpty(0).Aggregate((all, range) => all.With(range));
    }
}
