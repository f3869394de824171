using SplitLsq.Elements;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Stages;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stepping;

/// <summary>
/// Joins the two stages, wherever they run. It brings the flux stage the steps that the u stage has accepted, with the fields
/// that it reads of them. Every call is collective over the world.
/// </summary>
internal sealed class StepQueue
{
    private readonly Sides sides;
    private readonly Bridge? bridge;
    private readonly Characteristics? feetOfFluxMesh;
    private readonly FieldLink? samplesLink;
    private readonly double[]? fluxLead, fluxUpstream;
    private IReadOnlyList<Moment> announced = [];
    private int leadOrder;

    public StepQueue(Sides sides)
    {
        this.sides = sides;
        bridge = sides.AreOne ? null : new Bridge(sides);
        if (bridge is null || !sides.Traits.HasVelocity || sides.Scheme.IsImplicit) return;
        samplesLink = bridge.SamplesToFlux();
        if (sides.U is not { } u || bridge.FluxSites is not { } sites) return;
        feetOfFluxMesh = new Characteristics(u, sides.Scheme.Levels, () => sites);
        (fluxLead, fluxUpstream) = (new double[sites.Length], new double[sites.Length]);
    }

    /// <summary>See <see cref="Bridge.FluxRanks"/>; null when the sides are one.</summary>
    public int[]? FluxRanks => bridge?.FluxRanks;

    /// <summary>Null when the sides are one.</summary>
    public Bridge? Bridge => bridge;

    /// <param name="opened">Null on a rank that has no u stage.</param>
    public IReadOnlyList<Moment> Pass(IReadOnlyList<Moment>? opened)
    {
        var steps = announced is [_, ..] ? announced : Announce(opened ?? []);
        announced = [];
        foreach (var side in sides.All) side.At.DifferenceOrder = steps[^1].Order;
        if (bridge is null) return steps;
        if (sides.Scheme.HasBalancingFlux) PassSolvedStep();
        else if (!sides.Scheme.IsImplicit) PassEarlierLevels(steps[0]);
        return steps;
    }

    /// <summary>Tells the flux group which steps the u group has taken.</summary>
    public IReadOnlyList<Moment> Announce(IReadOnlyList<Moment> steps)
    {
        if (!sides.Groups.IsSplit) return steps;
        using (sides.World.Timeline.Measure(Activity.Idle)) return sides.World.Broadcast<Moment>([.. steps]);
    }

    /// <summary>Lets a flux that needs nothing but the steps go on, while the u group writes a frame.</summary>
    public void AnnounceEarly(IReadOnlyList<Moment>? next)
    {
        if (sides.Groups.IsSplit && !sides.Scheme.FluxReadsU && announced is []) announced = Announce(next ?? []);
    }

    /// <summary>Copies a load that the u side has found. A rank passes null for a side that it is not on.</summary>
    public void PassLoad(FluxLoad? made, FluxLoad? copy)
    {
        bridge?.SupplyToFlux.Run(made?.Moments.Numbers, copy?.Moments.Numbers);
        if ((made ?? copy)!.Drive is not null) bridge?.DriveToFlux.Run(made?.Drive!.Numbers, copy?.Drive!.Numbers);
    }

    /// <summary>Copies all that each stage remembers of the other's fields, as a start or a resume needs.</summary>
    public void CopyPasts()
    {
        if (bridge is null) return;
        for (int level = 0; level <= sides.Scheme.Levels && !sides.Scheme.IsImplicit; level++) PassU(level);
        if (sides.Scheme.UReadsFlux) PassFlux(level: 1);
    }

    /// <summary>Brings the newest σ, and the cell-wise u if it is wanted, to the u side for output.</summary>
    public void FetchFlux(bool withCellValues)
    {
        if (bridge is null) return;
        PassFlux(level: 0);
        if (withCellValues && sides.Scheme.CellLevels > 0) bridge.CellToU.Run(sides.Flux?.Past.Cell[0].Numbers, sides.U?.Past.Cell[0].Numbers);
    }

    private void PassSolvedStep()
    {
        var traits = sides.Traits;
        bridge!.SupplyToFlux.Run(sides.U?.Past.Supply.Numbers, sides.Flux?.Past.Supply.Numbers);
        int levels = traits.HasRelaxation ? 3 : traits.HasMemory ? 2 : traits.IsNonlinear ? 1 : 0;
        for (int level = 0; level < levels; level++) PassU(level);
        PassMemory();
    }

    private void PassEarlierLevels(Moment now)
    {
        if (sides.Scheme.FluxReadsU) sides.Flux?.Past.ShiftU();
        PassU(level: 1);
        PassMemory();
        if (sides.Scheme.UReadsFlux) PassFlux(level: 1);
        if (samplesLink is null) return;
        feetOfFluxMesh?.Difference(now, newest: 1, fluxLead!, fluxUpstream!);
        if (sides.Traits.FlowChanges || now.Order != leadOrder) samplesLink.Run(fluxLead ?? sides.U?.Past.Lead.Numbers, sides.Flux?.Past.Lead.Numbers);
        samplesLink.Run(fluxUpstream ?? sides.U?.Past.Upstream.Numbers, sides.Flux?.Past.Upstream.Numbers);
        leadOrder = now.Order;
    }

    private void PassU(int level)
    {
        if (sides.Scheme.FluxReadsU) bridge!.UToFlux!.Run(sides.U?.Past.U[level].Numbers, sides.Flux?.Past.U[level].Numbers);
    }

    private void PassMemory()
    {
        if (sides.Traits.HasMemory) bridge!.UToFlux!.Run(sides.U?.Past.Integral.Numbers, sides.Flux?.Past.Integral.Numbers);
    }

    private void PassFlux(int level) => bridge!.FluxToU.Run(sides.Flux?.Past.Flux[level].Numbers, sides.U?.Past.Flux[level].Numbers);
}
