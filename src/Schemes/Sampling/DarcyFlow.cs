using SplitLsq.Elements;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>
/// The velocity d that is the flux of another, steady problem on this mesh. Transport in it is c u_t + div (d u + σ) = f + Q u_in,
/// where Q = div d, and u_in is u itself wherever fluid is drawn. That is the usual equation with the source f + Q (u_in − u)
/// where fluid is supplied, so a constant stays constant, and what enters is kept.
/// </summary>
internal sealed class DarcyFlow
{
    private readonly Flow flow;
    private readonly Wells wells;
    private readonly bool isRecharged;
    private readonly Field flux;

    /// <summary>Collective.</summary>
    public DarcyFlow(Domain domain, Flow flow)
    {
        this.flow = flow;
        Space = new Space(domain.Part, domain.ForEachShape(shape => new FluxElement(flow.Problem.FluxOn(shape)).Basis));
        flux = new Field(Space);
        wells = new Wells(domain, flow.Problem.Points);
        isRecharged = flow.IsRecharged;
    }

    public Space Space { get; }

    /// <summary>To be filled with the flux of the flow's problem.</summary>
    public double[] Numbers => flux.Numbers;

    public Values Velocity(CellMap cells) => flow.Factor * flux.Vector(cells);

    /// <summary>α_T |d| I + (α_L − α_T) d dᵀ / |d|.</summary>
    public Values Dispersion(CellMap cells)
    {
        if (flow.Along == 0 && flow.Across == 0) return default;
        Values d = Velocity(cells), speed = d.Dot(d);
        foreach (ref double square in Lanes.Numbers(speed.All)) square = Math.Sqrt(square + double.Epsilon);
        return cells.Workspace.Dimension == 1 ? flow.Along * speed : flow.Across * speed + (flow.Along - flow.Across) * d.Outer(d / speed);
    }

    /// <summary>Q as a mean over each cell, where fluid is supplied, and the u that comes with it.</summary>
    public (Values Rate, Values Inflow) Supply(CellMap cells)
    {
        var parts = wells.In(cells.Batch);
        if (parts.Count == 0 && !isRecharged) return default;
        Span<double> gains = cells.CellIntegrals(flow.Factor * flux.Scalar(cells)), volumes = cells.CellIntegrals(cells.Workspace.Constant(1));
        Values rate = cells.Workspace.Constant(0), inflow = cells.Workspace.Constant(0);
        for (int lane = 0; lane < gains.Length; lane++)
        {
            double injected = 0, carried = 0;
            foreach (var part in parts)
            {
                double power = part.Lane == lane ? Math.Max(0, flow.Rates[part.Well] * part.Shares.Sum()) : 0;
                injected += power;
                carried += power * flow.Inflows[part.Well];
            }

            // Fluid from a source of the flow's equation brings u = 0.
            double supplied = Math.Max(injected, isRecharged ? gains[lane] : 0);
            for (int i = lane; supplied > 0 && i < Lanes.Numbers(rate.All).Length; i += Lanes.Count)
            {
                Lanes.Numbers(rate.All)[i] = supplied / volumes[lane];
                Lanes.Numbers(inflow.All)[i] = carried / supplied;
            }
        }

        return (rate, inflow);
    }
}
