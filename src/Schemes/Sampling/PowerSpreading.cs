using SplitLsq.Elements;
using SplitLsq.Formulas;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>Puts the measures of the mesh in the place of each <see cref="GroupShare"/>.</summary>
internal static class PowerSpreading
{
    private const int RuleDegree = 4;

    /// <summary>Collective.</summary>
    /// <param name="mesh">This rank's part of u's mesh, if it has one.</param>
    public static Problem Apply(Problem problem, Communicator world, Mesh? mesh)
    {
        var formulas = problem.Coefficients().SelectMany(coefficient => coefficient.Components);
        if (!FormulaWalk.Nodes(formulas).Exists(node => node.Function is GroupShare)) return problem;
        double[] volumes = new double[problem.Materials.Count], areas = new double[problem.Boundaries.Count];
        if (mesh is not null) Measure(mesh, volumes, areas);
        world.AllReduce(volumes.AsSpan(), Reduction.Sum);
        world.AllReduce(areas.AsSpan(), Reduction.Sum);
        return problem.WithSupplies(formula => FormulaWalk.Rewrite(formula, node =>
        {
            if (node.Function is not GroupShare share) return node;
            double[] byLabel = share.IsOnBoundary ? areas : volumes;
            double measure = share.Labels?.Sum(label => byLabel[label]) ?? byLabel.Sum();
            return measure > 0 ? 1 / measure : throw new InputException($"{share.Origin}: these faces have no area to spread a power over.");
        }));
    }

    private static void Measure(Mesh mesh, double[] volumes, double[] areas)
    {
        CellShape[] shapes = [.. mesh.Shapes.Distinct()];
        var cells = new CellMap(mesh, new PerShape<PointSet>(shapes, shape => Quadrature.Rule(shape, RuleDegree)));
        foreach (var batch in Batch.Cover(mesh))
        {
            cells.Load(batch);
            volumes[batch.Label] += cells.Integral(cells.Workspace.Constant(1));
        }

        foreach (var faces in mesh.MarkedFaces.Where(face => !face.IsInner).GroupBy(face => (face.Label, Shape: mesh.ShapeOf(face))))
        {
            var rule = Quadrature.Rule(faces.Key.Shape, RuleDegree);
            var points = new FacePoints(mesh, [.. faces], rule, _ => null, withNormals: false);
            areas[faces.Key.Label] += points.Weights.Zip(points.Areas, (weight, area) => weight * area).Sum() / rule.Reference.Measure;
        }
    }
}
