using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Methods;

namespace SplitLsq.Schemes.Stepping;

/// <summary>
/// Gives each half what it needs of the other before the next step. It has a begin and an end, so that the group that
/// finishes first has its data ready when the other arrives. Every call is collective.
/// </summary>
internal sealed class Handover
{
    private readonly Sides sides;
    private readonly Bridge? bridge;
    private readonly Characteristics? own, forFluxMesh;
    private readonly FieldLink? leadLink, upstreamLink;
    private readonly double[]? fluxLead, fluxUpstream;
    private bool leadChanged, sendsFeet;
    private int leadOrder;

    public Handover(Sides sides)
    {
        this.sides = sides;
        bridge = sides.AreOne ? null : new Bridge(sides);
        if (!sides.Traits.HasVelocity) return;
        (leadLink, upstreamLink) = (bridge?.SamplesToFlux(), bridge?.SamplesToFlux());
        if (sides.U is not { } u) return;
        own = new Characteristics(u, sides.Scheme.Levels, u.Domain.Samples(1).Sites);
        if (bridge?.FluxSites is not { } sites) return;
        (forFluxMesh, fluxLead, fluxUpstream) = (new Characteristics(u, sides.Scheme.Levels, () => sites), new double[sites.Length], new double[sites.Length]);
    }

    /// <summary>See <see cref="Bridge.FluxRanks"/>; null when the sides are one.</summary>
    public int[]? FluxRanks => bridge?.FluxRanks;

    private FieldLink? ULink => sides.Scheme.FluxReadsU ? bridge?.UToFlux : null;

    private FieldLink? FluxLink => sides.Scheme.UReadsFlux ? bridge?.FluxToU : null;

    public void Begin(Moment next)
    {
        var past = sides.U?.Past;
        ULink?.Begin(past?.U[0].Numbers);
        FluxLink?.Begin(sides.Flux?.Past.Flux[0].Numbers);
        sendsFeet = sides.Traits.HasVelocity && next.Step <= sides.Problem.Steps;
        if (!sendsFeet) return;

        int order = sides.Scheme.DifferenceOrder(next);
        (leadChanged, leadOrder) = (sides.Traits.FlowChanges || order != leadOrder, order);
        if (past is not null)
        {
            using var timing = sides.World.Timeline.Measure(Activity.SolveU);
            own!.Difference(next, order, leadChanged ? past.Lead.Numbers : null, past.Upstream.Numbers);
            forFluxMesh?.Difference(next, order, leadChanged ? fluxLead : null, fluxUpstream!);
        }

        if (leadChanged) leadLink?.Begin(fluxLead ?? past?.Lead.Numbers);
        upstreamLink?.Begin(fluxUpstream ?? past?.Upstream.Numbers);
    }

    public void End()
    {
        var past = sides.Flux?.Past;
        ULink?.End(past?.U[0].Numbers);
        FluxLink?.End(sides.U?.Past.Flux[0].Numbers);
        if (!sendsFeet) return;
        if (leadChanged) leadLink?.End(past?.Lead.Numbers);
        upstreamLink?.End(past?.Upstream.Numbers);
    }

    /// <summary>Copies all that the flux half remembers of u, as a start or a resume needs.</summary>
    public void CopyPastOfU()
    {
        for (int level = 0; level <= sides.Scheme.Levels; level++) ULink?.Run(sides.U?.Past.U[level].Numbers, sides.Flux?.Past.U[level].Numbers);
        if (sides.Traits.HasMemory) ULink?.Run(sides.U?.Past.Integral.Numbers, sides.Flux?.Past.Integral.Numbers);
    }

    /// <summary>Copies all that the u half remembers of the flux, as a resume needs.</summary>
    public void CopyPastOfFlux() => FluxLink?.Run(sides.Flux?.Past.Flux[1].Numbers, sides.U?.Past.Flux[1].Numbers);

    /// <summary>Brings the newest σ, and the cell-wise u if it is wanted, to the u side for output.</summary>
    public void FetchFlux(bool withCellValues)
    {
        if (!sides.Scheme.UReadsFlux) bridge?.FluxToU.Run(sides.Flux?.Past.Flux[0].Numbers, sides.U?.Past.Flux[0].Numbers);
        if (withCellValues && sides.Scheme.CellLevels > 0) bridge?.CellToU.Run(sides.Flux?.Past.Cell[0].Numbers, sides.U?.Past.Cell[0].Numbers);
    }
}
