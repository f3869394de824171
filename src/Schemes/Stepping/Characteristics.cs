using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Methods;

namespace SplitLsq.Schemes.Stepping;

/// <summary>
/// The backward difference of u along the straight line x − s d/c, at some points of u's mesh. The feet, at s = Δ and 2Δ, may lie
/// on any rank. Where the flow is steady they are found once.
/// </summary>
/// <param name="legs">The highest order that will be asked for.</param>
internal sealed class Characteristics(Side side, int legs, Func<Site[]> findSites)
{
    private const int Chunk = 1024;

    private LineTracer? tracer;
    private FieldLink[]? feet;
    private Inflow? inflow;
    private double[] older = [];

    /// <summary>Collective. Sets, at each point, the difference lead × u − upstream for the step <paramref name="next"/>.</summary>
    /// <param name="lead">Null if it is as it was.</param>
    public void Difference(Moment next, int order, double[]? lead, double[] upstream)
    {
        if (feet is null || side.Domain.Traits.FlowChanges) Trace(next, order);

        // The step has not begun, so its u₁ is still level 0.
        feet![0].Run(side.Past.U[0].Numbers, upstream);
        if (order == 2) feet[1].Run(side.Past.U[1].Numbers, older);
        inflow!.Prepare(next, upstream);
        if (order == 2)
            for (int point = 0; point < upstream.Length; point++) upstream[point] = 2 * upstream[point] - 0.5 * older[point];
        lead?.AsSpan().Fill(order == 1 ? 1 : 1.5);
        inflow.Correct(order, lead, upstream);
    }

    private void Trace(Moment next, int order)
    {
        var domain = side.Domain;
        var sites = findSites();
        tracer ??= new LineTracer(domain.Part);
        var lines = tracer.Trace(sites, Legs(sites, next, order), legs);
        feet = Array.ConvertAll(lines.Ends, plan => new FieldLink(plan, domain.USpace, 1, Activity.Halo));
        inflow = new Inflow(domain, lines.Exits);
        if (legs > 1 && older.Length != sites.Length) older = new double[sites.Length];
        if (!domain.Traits.FlowChanges) tracer = null;
    }

    // −Δ d/c at each point, evaluated in runs of points that share a material.
    private Triple[] Legs(Site[] sites, Moment next, int order)
    {
        (var domain, var mesh, var past) = (side.Domain, side.Domain.Mesh, side.Past);
        var legVectors = new Triple[sites.Length];
        double[] x = new double[Chunk], y = new double[Chunk], z = new double[Chunk], u = new double[Chunk], capacity = new double[Chunk], velocity = new double[3 * Chunk];
        for (int first = 0, count; first < sites.Length; first += count)
        {
            int label = mesh.CellLabels[sites[first].Cell];
            for (count = 0; count < Chunk && first + count < sites.Length && mesh.CellLabels[sites[first + count].Cell] == label; count++)
            {
                var site = sites[first + count];
                (x[count], y[count], z[count]) = mesh.PointAt(site.Cell, site.Local);
                if (!domain.Traits.IsNonlinear) continue;
                u[count] = domain.USpace.ScalarAt(site, past.U[0].Numbers);
                if (order == 2) u[count] = 2 * u[count] - domain.USpace.ScalarAt(site, past.U[1].Numbers);
            }

            if (domain.Materials[label].Velocity is not { } flow) continue;
            flow.At(x.AsSpan(0, count), y, z, next.T, u, velocity);
            domain.Materials[label].Capacity.At(x.AsSpan(0, count), y, z, next.T, u, capacity);
            for (int i = 0; i < count; i++)
                legVectors[first + i] = -next.Dt / capacity[i] * new Triple(velocity[i], mesh.Dimension > 1 ? velocity[count + i] : 0, mesh.Dimension > 2 ? velocity[2 * count + i] : 0);
        }

        return legVectors;
    }
}
