using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Stepping;

namespace SplitLsq.Schemes.Measuring;

/// <summary>Reads u and σ at a few points that all ranks know. The rank that holds a point writes its values; a sum then tells everyone.</summary>
internal sealed class PointProbes
{
    // A point meant to be on a curved boundary lies a little outside the straight-sided cells.
    private const double Reach = 0.1;

    private readonly Sides sides;
    private readonly int dimension;
    private readonly (Site Site, int Point)[] forU, forFlux;

    /// <summary>Collective.</summary>
    public PointProbes(Sides sides, IReadOnlyList<double[]> points)
    {
        (this.sides, dimension) = (sides, sides.Problem.Dimension);
        Found = [.. points.Select(_ => true)];
        forU = Locate(sides.U, points);
        forFlux = sides.AreOne ? forU : Locate(sides.Flux, points);
    }

    public bool[] Found { get; }

    /// <summary>The numbers that all points take together.</summary>
    public int Length => Found.Length * 2 * (1 + dimension);

    public void Write(Span<double> readings)
    {
        int width = 1 + dimension;
        for (int point = 0; sides.Problem.Only is not null && point < Found.Length; point++)
            readings.Slice((2 * point + (sides.Problem.SolvesU ? 1 : 0)) * width, width).Fill(double.NaN);
        foreach ((var site, int point) in sides.Problem.SolvesU ? forU : [])
            Write(readings[(2 * point * width)..], site, sides.USpace!, sides.U!.Past.U[0], sides.GradientSpace!, sides.U.Past.Gradient[0]);
        foreach ((var site, int point) in sides.Problem.SolvesFlux ? forFlux : [])
        {
            (var space, var flux) = (sides.Flux!.Domain.FluxSpace, sides.Flux.Past.Flux[0]);
            Write(readings[((2 * point + 1) * width)..], site, space, flux, space, flux);
        }
    }

    public PointValue Read(ReadOnlySpan<double> readings, int point)
    {
        ReadOnlySpan<double> u = readings.Slice(2 * point * (1 + dimension), 1 + dimension), flux = readings.Slice((2 * point + 1) * (1 + dimension), 1 + dimension);
        return new PointValue(u[0], u[1..].ToArray(), flux[1..].ToArray(), flux[0]);
    }

    private void Write(Span<double> target, Site site, Space scalarSpace, Field scalar, Space vectorSpace, Field vector)
    {
        target[0] = scalarSpace.ScalarAt(site, scalar.Numbers);
        var components = vectorSpace.VectorAt(site, vector.Numbers);
        for (int axis = 0; axis < dimension; axis++) target[1 + axis] = components[axis];
    }

    private (Site, int)[] Locate(Side? side, IReadOnlyList<double[]> points)
    {
        if (points.Count == 0) return [];
        Triple[] asked = sides.World.IsRoot ? [.. points.Select(point => Triple.From(point))] : [];
        var plan = PointPlan.Locate(sides.World, side?.Domain.Part, asked, Reach, out bool[] found);
        found = sides.World.Broadcast(found);
        for (int point = 0; point < found.Length; point++) Found[point] &= found[point];

        var numbers = new int[plan.Sites.Length];
        new Exchanger<int>(plan.Plan.Reversed).Run([.. Enumerable.Range(0, asked.Length)], numbers);
        return [.. plan.Sites.Zip(numbers)];
    }
}
