using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Halves;
using SplitLsq.Schemes.Results;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Stepping;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Goals;

/// <summary>
/// Bounds the goal of a steady, linear problem. Each group solves the adjoint with the matrix that it has, and the u group
/// then sums the residuals. Every call is collective over the world.
/// </summary>
internal sealed class GoalBounder(Sides sides, Bridge? bridge, MeshSummary mesh, StepRecord record)
{
    // The adjoint's loads cancel to this share, unless a part that is cut off has no level of its own.
    private const double Cancelled = 1e-6;

    // The draining flux must balance each cell to a small share of its load, which is about one over the number of cells.
    private const double DrainShare = 0.01, TightestDrain = 1e-11;

    private static readonly Moment Now = Moment.Steady(step: 1);

    private readonly PointSampler? sampler = sides.U is { } side ? new PointSampler(side.Domain) : null;

    private Communicator World => sides.World;

    private Domain Domain => sides.U!.Domain;

    /// <summary>Either the bound, but for its scale, or why there is none. The halves are of no further use.</summary>
    public (GoalBound? Bound, string? Why) Find(UHalf? uHalf, FluxHalf? fluxHalf)
    {
        bool floats = World.Any(uHalf?.Surplus is not null);
        var data = Adjoint.DataOf(sides.Problem, mesh, record, floats, World.Sum(sides.U is null ? 0 : Volume()));
        if (!data.Inflows.All(double.IsFinite)) return (null, "its faces have no area");

        var z = new Field(sides.USpace!);
        double[][]? falls = uHalf?.AcrossContacts(sides.U!.Past.U[0]);
        bool isSolved = uHalf is null || (uHalf.SolveFor(data, z) && !(uHalf.Surplus > Cancelled));
        (Field, Field)?[] fluxes = [SolveFlux(fluxHalf, data: null), SolveFlux(fluxHalf, data)];
        if (World.Any(!isSolved)) return (null, "a part of the body has no level of its own");

        (var own, var adjoint) = (ToUSide(fluxes[0]), ToUSide(fluxes[1]));
        var ledger = uHalf is null ? null : Sum(
            new Candidate(null, sides.U!.Past.U[0].Numbers, falls, own.Flux, own.CellValue),
            new Candidate(data, z.Numbers, uHalf.AcrossContacts(z), adjoint.Flux, adjoint.CellValue));
        var flaw = (Flaw)World.Max((int)(ledger?.Flaw ?? Flaw.None));
        return flaw == Flaw.ValuesJump ? (null, Explain(flaw)) : (Conclude(ledger, fluxHalf, flaw, floats), null);
    }

    private static string? Explain(Flaw flaw) => flaw switch
    {
        Flaw.Leftover => "what the linear solver leaves could not be bounded",
        Flaw.FadingTransfer => "a transfer coefficient or a conductance falls to zero within a face",
        Flaw.UnboundedData => "a coefficient or the source could not be bounded within a cell",
        Flaw.ValueIsNoPolynomial => "a boundary's value is no polynomial of the elements' degree",
        Flaw.SkewCell => "some cells are neither simplices nor parallel-sided",
        Flaw.CurvedCell => "some cells are curved",
        Flaw.ValuesJump => "fixed values jump, or the goal's faces touch others with a fixed value",
        _ => null,
    };

    private GoalBound Conclude(Ledger? ledger, FluxHalf? fluxHalf, Flaw flaw, bool floats)
    {
        var leftovers = ledger is null ? null : new Leftovers(Domain.Ranks, ledger, mesh.Cells, floats ? PoincareOf : null);
        double reach = Drain(leftovers, fluxHalf);
        if (!double.IsFinite(reach)) (reach, flaw) = (0, flaw == Flaw.None ? Flaw.Leftover : flaw);
        var interval = ledger is null ? null : new Bracket(Domain.Ranks, ledger, leftovers!, reach);
        double[] ends = World.Broadcast([interval?.Lower ?? 0, interval?.Upper ?? 0]);
        return new GoalBound((ends[0] + ends[1]) / 2, ends[0], ends[1], Explain(flaw), Scale: 0,
            sides.U?.Domain.Part.CellIds ?? [], interval?.Indicators ?? [])
        {
            IsFromAdjoint = true,
        };
    }

    // Returns Leftovers.Reach.
    private double Drain(Leftovers? leftovers, FluxHalf? fluxHalf)
    {
        int stride = sides.All.First().Domain.CellSpace.Stride;
        double[]? sent = leftovers?.Sources.SelectMany(source => Enumerable.Repeat(source, stride)).ToArray();
        double[]? arrived = bridge is null ? sent : sides.Flux?.Past.Supply.Numbers;
        bridge?.SupplyToFlux.Run(sent, arrived);
        PlainData From(double[]? sources) => PlainData.OfSource(sides.Problem, (_, cell) => sources![cell * stride]);
        var drain = ToUSide(SolveFlux(fluxHalf, From(arrived), Math.Max(DrainShare / mesh.Cells, TightestDrain)));
        double reach = leftovers?.Reach(Sum(new Candidate(From(sent), null, null, drain.Flux, drain.CellValue)).Residuals[0]) ?? 0;
        return World.Broadcast([reach])[0];
    }

    private (Field Flux, Field CellValue)? SolveFlux(FluxHalf? half, PlainData? data, double? tolerance = null)
    {
        if (half is null) return null;
        (var flux, var cellValue, var step) = (new Field(sides.Flux!.Domain.FluxSpace), new Field(sides.Flux.Domain.CellSpace), sides.Scheme.ForFlux(Now));
        if (data is not null)
        {
            half.SolveSeamless(step, data, flux, cellValue, tolerance);
            return (flux, cellValue);
        }

        half.Integrate(step, Now, flux, withMatrix: false);
        half.SolveSeamless(Now, flux, cellValue);
        return (flux, cellValue);
    }

    private (double[] Flux, double[] CellValue) ToUSide((Field Flux, Field CellValue)? solved)
    {
        if (bridge is null) return (solved!.Value.Flux.Numbers, solved.Value.CellValue.Numbers);
        double[] flux = new double[sides.U?.Domain.FluxSpace.Length ?? 0], cellValue = new double[sides.U?.Domain.CellSpace.Length ?? 0];
        bridge.FluxToU.Run(solved?.Flux.Numbers, flux);
        bridge.CellToU.Run(solved?.CellValue.Numbers, cellValue);
        return (flux, cellValue);
    }

    private Ledger Sum(params Candidate[] candidates)
    {
        var ledger = new Ledger(candidates, Domain.Mesh.CellCount);
        double low = record.Regions.Where(region => region.Measure > 0).Min(region => region.Min);
        double high = record.Regions.Where(region => region.Measure > 0).Max(region => region.Max);
        new CellResiduals(Domain, sampler!).AddTo(ledger);
        new FaceResiduals(Domain, sampler!, datum: (low + high) / 2).AddTo(ledger);
        if (ledger.HasAdjoint) new FixedValues(Domain, sampler!, size: Math.Max(-low, high)).AddTo(ledger);
        return ledger;
    }

    private double PoincareOf(int cell)
    {
        sampler!.Outline.Load(cell);
        return sampler.Outline.Poincare;
    }

    private double Volume() => Domain.Batches.Sum(batch =>
    {
        sides.U!.At.Load(batch);
        return sides.U.At.Cells.Integral(sides.U.At.One);
    });
}
