using SplitLsq.Elements;
using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Partition;

namespace SplitLsq.Schemes.Stepping;

/// <summary>
/// The links between two sides that are not one. On one mesh they copy unknowns between the partitions; on two, each side
/// has the other's fields evaluated at its own quadrature points.
/// </summary>
internal sealed class Bridge
{
    // Two meshes of a curved domain differ along the boundary, by less than half a cell.
    private const double Reach = 0.5;

    private readonly Func<FieldLink> fluxToU, cellToU, supplyToFlux;
    private readonly Func<FieldLink>? driveToFlux;

    /// <summary>Collective.</summary>
    public Bridge(Sides sides)
    {
        (var u, var flux) = (sides.U?.Domain, sides.Flux?.Domain);
        int width = 1 + sides.Problem.Dimension;
        if (sides.HasTwoMeshes)
        {
            var uPoints = Locate(sides.World, u, flux, "[mesh]", "[flux_mesh]");
            var fluxPoints = Locate(sides.World, flux, u, "[flux_mesh]", "[mesh]");
            UToFlux = new FieldLink(fluxPoints, sides.USpace, width, Activity.Transfer);
            fluxToU = () => new FieldLink(uPoints, flux?.FluxSpace, width, Activity.Transfer);
            cellToU = () => new FieldLink(uPoints, flux?.CellSpace, width, Activity.Transfer);
            supplyToFlux = () => new FieldLink(fluxPoints, u?.CellSpace, width, Activity.Transfer);
            SamplesToFlux = () => new FieldLink(fluxPoints.Plan, 1);
            (FluxSites, FluxRanks) = (fluxPoints.Sites, Senders(uPoints.Plan, u?.Mesh.CellCount, u?.Samples(1).SlotsPerCell ?? 1));
            return;
        }

        var either = (u ?? flux)!;
        var cells = CellMatch.Cells(sides.World, sides.CellCount, u?.Part.CellIds ?? [], flux?.Part.CellIds ?? []);
        UToFlux = sides.Scheme.FluxReadsU ? new FieldLink(CellMatch.Nodes(cells, u?.USpace.Shared, flux?.USpace.Shared), 1) : null;
        fluxToU = () => new FieldLink(cells.Reversed, either.FluxSpace.Stride);
        cellToU = () => new FieldLink(cells.Reversed, either.CellSpace.Stride);
        supplyToFlux = () => new FieldLink(cells, either.CellSpace.Stride);
        driveToFlux = () => new FieldLink(cells, either.FluxSpace.Stride);
        SamplesToFlux = () => new FieldLink(cells, either.Samples(1).SlotsPerCell);
        FluxRanks = Senders(cells.Reversed, u?.Mesh.CellCount, 1);
    }

    /// <summary>There whenever the flux half reads u.</summary>
    public FieldLink? UToFlux { get; }

    public FieldLink FluxToU => field ??= fluxToU();

    public FieldLink SupplyToFlux => field ??= supplyToFlux();

    /// <summary>On one mesh only.</summary>
    public FieldLink DriveToFlux => field ??= driveToFlux!();

    public FieldLink CellToU => field ??= cellToU();

    /// <summary>On two meshes: the flux side's quadrature points that lie in this rank's part of u's mesh.</summary>
    public Site[]? FluxSites { get; }

    /// <summary>Makes a link that carries one number for each of <see cref="FluxSites"/>, or else for each of u's own quadrature points.</summary>
    public Func<FieldLink> SamplesToFlux { get; }

    /// <summary>For each of this rank's cells of u's mesh, the rank that solves the flux there.</summary>
    public int[] FluxRanks { get; }

    private static PointPlan Locate(Communicator world, Sampling.Domain? asker, Sampling.Domain? holder, string askerName, string holderName)
    {
        var points = Array.ConvertAll(asker?.Samples(1).Sites() ?? [], site => asker!.Mesh.PointAt(site.Cell, site.Local));
        var plan = PointPlan.Locate(world, holder?.Part, points, Reach, out bool[] found);
        int missing = Array.IndexOf(found, false);
        return missing < 0 ? plan : throw new InputException(
            $"The point {points[missing].Describe(asker!.Mesh.Dimension)} lies in {askerName} but not in {holderName}. Both must mesh the same domain.");
    }

    private static int[] Senders(ExchangePlan plan, int? cells, int slotsPerCell)
    {
        var senders = new int[cells ?? 0];
        foreach (var route in plan.Receives)
            foreach (int slot in route.Indices) senders[slot / slotsPerCell] = route.Rank;
        return senders;
    }
}
