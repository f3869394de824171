using SplitLsq.Elements;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>All that a scheme may read at the points of a batch of cells: coefficients, and the fields of earlier steps.</summary>
internal sealed class Points
{
    private readonly Domain domain;
    private readonly Past past;
    private Values u1, u2, source, anchor, state;

    /// <param name="pointSets">The domain's quadrature rules, unless others are given.</param>
    public Points(Domain domain, Past past, PerShape<PointSet>? pointSets = null)
    {
        (this.domain, this.past) = (domain, past);
        Cells = new CellMap(domain.Mesh, pointSets ?? domain.Rules);
    }

    public CellMap Cells { get; }

    public CompiledMaterial Material => domain.Materials[Cells.Batch.Label];

    /// <summary>The order of the backward difference in <see cref="Lead"/> and <see cref="Upstream"/>.</summary>
    public int DifferenceOrder { get; set; } = 1;

    /// <summary>What Source has given for this batch; zero until then.</summary>
    public Values TakenSource => source;

    public bool IsNonlinear => domain.Traits.IsNonlinear;

    public bool HasStiffTerms => domain.Traits.HasStiffTerms;

    public bool HasMemory => Material.Memory is not null;

    public bool HasRelaxation => Material.Relaxation is not null;

    public Values One => Cells.Workspace.Constant(1);

    /// <summary>Zeros that take up room, for what is not linear in them.</summary>
    public Values Nought => Cells.Workspace.Constant(0);

    /// <summary>The unknowns of the newest u.</summary>
    public double[] Nodes => past.U[0].Numbers;

    public Values U => past.U[0].Scalar(Cells);

    public Values U1 => u1.IsZero ? u1 = past.U[1].Scalar(Cells) : u1;

    public Values U2 => u2.IsZero ? u2 = past.U[2].Scalar(Cells) : u2;

    public Values U3 => past.U[3].Scalar(Cells);

    public Values GradU => past.Gradient[0].Vector(Cells);

    public Values GradU1 => past.Gradient[1].Vector(Cells);

    public Values GradU2 => past.Gradient[2].Vector(Cells);

    /// <summary>∫∇u dt over the earlier steps.</summary>
    public Values GradIntegral => HasMemory ? past.Integral.Vector(Cells) : default;

    public Values Flux => past.Flux[0].Vector(Cells);

    public Values DivFlux => past.Flux[0].Scalar(Cells);

    public Values Flux1 => past.Flux[1].Vector(Cells);

    public Values DivFlux1 => past.Flux[1].Scalar(Cells);

    public Values P1 => past.Cell[1].Scalar(Cells);

    public Values P2 => past.Cell[2].Scalar(Cells);

    public Values Supply => past.Supply.Scalar(Cells);

    /// <summary>See <see cref="Past.Anchor"/>. Where the storage and the source are linear, any u will do.</summary>
    public Values Anchor => !domain.Traits.HasStiffTerms ? U1 : anchor.IsZero ? anchor = past.Anchor.Scalar(Cells) : anchor;

    /// <summary>The newest u, if any coefficient needs it.</summary>
    public Values State => !IsNonlinear ? default : state.IsZero ? state = U : state;

    /// <summary>See <see cref="Past.Lead"/>.</summary>
    public Values Lead => domain.Traits.HasVelocity ? past.Lead.Scalar(Cells) : Cells.Workspace.Constant(DifferenceOrder == 1 ? 1 : 1.5);

    public Values Upstream => domain.Traits.HasVelocity ? past.Upstream.Scalar(Cells) : DifferenceOrder == 1 ? U1 : 2 * U1 - U2 / 2;

    public void Load(Batch batch)
    {
        Cells.Load(batch);
        u1 = u2 = source = anchor = state = default;
    }

    public Values Capacity(double t, in Values u = default) => Material.Capacity.At(Cells, t, u);

    public Values Diffusion(double t, in Values u = default) => Material.Diffusion.At(Cells, t, u);

    public Values Velocity(double t, in Values u = default) => domain.Darcy?.Velocity(Cells) ?? Material.Velocity?.At(Cells, t, u) ?? default;

    public Values Memory(double t, in Values u = default) => Material.Memory?.At(Cells, t, u) ?? default;

    public Values Relaxation(double t, in Values u = default) => Material.Relaxation?.At(Cells, t, u) ?? default;

    /// <summary>The diffusion at the newest u, smoothed where it jumps in u, and with any dispersion.</summary>
    public Values SmoothedDiffusion(double t) =>
        (Material.MeanDiffusion?.Around(Cells, t, State) ?? Diffusion(t)) + (domain.Darcy?.Dispersion(Cells) ?? default);

    /// <summary>H(to) − H(from), where H′ is the capacity.</summary>
    public Values Enthalpy(double t, in Values from, in Values to) =>
        (Material.MeanCapacity?.Between(Cells, t, from, to) ?? Capacity(t)) * (to - from);

    /// <summary>The source of a step. It has only one, which is evaluated once for each batch.</summary>
    public Values Source(double t, in Values u = default) => source.IsZero ? source = OtherSource(t, u) : source;

    /// <summary>The same, averaged over time as the step asks.</summary>
    public Values Source(Moment now, in Values u) => source.IsZero ? source = OtherSource(now, u) : source;

    /// <summary>The source at another time or u, as a predictor needs it.</summary>
    public Values OtherSource(double t, in Values u) => AllSources([new TimeNode(t, 1)], u);

    public Values OtherSource(Moment now, in Values u) => AllSources(domain.Signals.RuleFor(now), u);

    /// <summary>∂f/∂u.</summary>
    public Values SourceSlope(Moment now, in Values u) =>
        (Material.Source?.Slope?.At(Cells, domain.Signals.RuleFor(now), u) ?? default) - (domain.Darcy?.Supply(Cells).Rate ?? default);

    private Values AllSources(ReadOnlySpan<TimeNode> times, in Values u)
    {
        (var rate, var inflow) = domain.Darcy?.Supply(Cells) ?? default;
        var injected = rate.IsZero ? default : rate * (inflow - u);
        return (Material.Source?.At(Cells, times, u) ?? default) + (domain.Wells?.At(Cells, times) ?? default) + injected;
    }
}
