using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Methods;

/// <summary>Rui, Kim and Kim, section 5: u by (2.27) and σ by (2.30), so that neither half needs the other.</summary>
internal sealed class Independent1 : Scheme
{
    public override bool FluxReadsU => false;

    public override bool IsIncremental => true;

    public override int CellLevels => 1;

    public override SplitStep Describe(Moment now) => new Rui1().Describe(now);

    public override SplitStep ForFlux(Moment now) => new Rui2().ForFlux(now);
}
