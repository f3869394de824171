using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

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
    private Wraps? wraps;
    private int leadOrder;
    private double[] older = [];

    /// <summary>Collective. Sets, at each point, the difference lead × u − upstream for the step <paramref name="next"/>.</summary>
    /// <param name="newest">The level that holds its u₁.</param>
    /// <param name="lead">The same array each time.</param>
    public void Difference(Moment next, int newest, double[] lead, double[] upstream)
    {
        int order = next.Order;
        bool keepsLead = feet is not null && !side.Domain.Traits.FlowChanges && order == leadOrder;
        if (feet is null || side.Domain.Traits.FlowChanges) Trace(next, newest);
        feet![0].Run(side.Past.U[newest].Numbers, upstream);
        if (order == 2) feet[1].Run(side.Past.U[newest + 1].Numbers, older);
        wraps!.AddJumps(leg: 0, Math.Max(0, next.T - next.Dt), upstream);
        if (order == 2) wraps.AddJumps(leg: 1, Math.Max(0, next.T - 2 * next.Dt), older);
        inflow!.Prepare(next, upstream, wraps);
        if (order == 2)
            for (int point = 0; point < upstream.Length; point++) upstream[point] = 2 * upstream[point] - 0.5 * older[point];
        if (!keepsLead) lead.AsSpan().Fill(next.Lead);
        inflow.Correct(order, keepsLead ? null : lead, upstream);
        leadOrder = order;
    }

    private void Trace(Moment next, int newest)
    {
        var domain = side.Domain;
        var sites = findSites();
        tracer ??= new LineTracer(domain.Part, domain.Joints.Pairs);
        var lines = tracer.Trace(sites, Legs(sites, next, newest), legs);
        feet = Array.ConvertAll(lines.Ends, plan => new FieldLink(plan, domain.USpace, 1, Activity.Halo));
        inflow = new Inflow(domain, lines.Exits);
        wraps = new Wraps(domain.Joints, lines.Wraps);
        if (legs > 1 && older.Length != sites.Length) older = new double[sites.Length];
        if (!domain.Traits.FlowChanges) tracer = null;
    }

    // −Δ d/c at each point, evaluated in runs of points that share a material.
    private Triple[] Legs(Site[] sites, Moment next, int newest)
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
                u[count] = domain.USpace.ScalarAt(site, past.U[newest].Numbers);
                if (next.Order == 2) u[count] = 2 * u[count] - domain.USpace.ScalarAt(site, past.U[newest + 1].Numbers);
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
