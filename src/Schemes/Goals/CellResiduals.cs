using SplitLsq.Formulas;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Goals;

/// <summary>The terms of the bound inside the cells: σ + A∇u, and r u + div σ − f. docs/goals.md derives them.</summary>
internal sealed class CellResiduals(Domain domain, PointSampler sampler)
{
    private readonly Dictionary<CompiledMaterial, Region> regions = [];
    private readonly FieldValues[][] fields = [[], []];
    private readonly Triple[][] misfits = [[], []];

    public void AddTo(Ledger ledger)
    {
        (var mesh, int label) = (domain.Mesh, -1);
        Region region = null!;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (label != mesh.CellLabels[cell]) region = RegionOf(domain.Materials[label = mesh.CellLabels[cell]]);
            sampler.MoveTo(cell, Stencil.Inside);
            ledger.Note(sampler.Outline.Flaw);
            sampler.Choose(region.Diffusion.Judge(sampler.Corners), ledger.HasAdjoint ? region.Source.Judge(sampler.Corners) : 0);
            region.Diffusion.Sample(sampler, ledger);
            if (ledger.HasAdjoint) region.Source.Sample(sampler, ledger);
            ledger.Softness[cell] = region.Diffusion.Softness;
            for (int point = 0; point < sampler.Count; point++) ledger.Volumes[cell] += sampler.Points[point].Measure;
            for (int which = 0; which < ledger.Candidates.Length; which++) AddResidual(ledger, which, region);
            if (ledger.HasAdjoint) AddProducts(ledger, region);
        }
    }

    private Region RegionOf(CompiledMaterial material)
    {
        if (regions.TryGetValue(material, out var known)) return known;
        var source = material.Formulas.Source;
        return regions[material] = new Region(
            new BoundedDiffusion(domain, material.Formulas.Diffusion),
            new BoundedCoefficient(domain, source.Components[0], source.Origin),
            -source.Components[0].Derivative(Variable.U).ConstantValue!.Value);
    }

    private void AddResidual(Ledger ledger, int which, Region region)
    {
        (var candidate, var residuals, var outline) = (ledger.Candidates[which], ledger.Residuals[which], sampler.Outline);
        (int cell, bool isByHardy) = (outline.Cell, outline.HasFaceOnAxis);
        sampler.Read(candidate, ref fields[which]);
        if (misfits[which].Length < sampler.Count) misfits[which] = new Triple[sampler.Count];
        double? plainSource = candidate.Data?.Source(domain.Mesh, cell);
        double squares = 0, slopes = 0, imbalance = 0, leftSquares = 0, weights = 0;
        for (int point = 0; point < sampler.Count; point++)
        {
            (var at, var values) = (sampler.Points[point], fields[which][point]);
            var misfit = misfits[which][point] = values.Flux + region.Diffusion.Times(point, values.Gradient);
            double apart = values.CellValue - values.U, allowed = at.Measure * at.Allowance, weight = isByHardy ? at.Measure * at.Turn : allowed;
            double left = (plainSource ?? region.Source[point]) - region.Sink * values.CellValue - values.Divergence;
            squares += allowed * misfit.Dot(region.Diffusion.Resist(misfit)) + at.Measure * region.Sink * apart * apart;
            slopes += allowed * values.Gradient.Dot(values.Gradient);
            (imbalance, leftSquares, weights) = (imbalance + at.Measure * left, leftSquares + weight * left * left, weights + weight);
        }

        double doubt = plainSource is null ? region.Source.Doubt : 0, softness = region.Diffusion.Softness;
        double constant = isByHardy ? outline.Hardy * softness : Math.Min(outline.Poincare * softness, 1 / Math.Sqrt(Math.Abs(region.Sink)));
        residuals.Squares[cell] = squares;
        residuals.Oscillations[cell] = constant * (Math.Sqrt(leftSquares) + doubt * Math.Sqrt(weights))
            + region.Diffusion.Doubt * softness * Math.Sqrt(slopes);
        (residuals.Imbalances[cell], residuals.Doubts[cell]) = (imbalance, doubt * ledger.Volumes[cell]);
    }

    private void AddProducts(Ledger ledger, Region region)
    {
        int cell = sampler.Outline.Cell;
        double weight = ledger.Candidates[1].Data!.Source(domain.Mesh, cell);
        double product = 0, supplied = 0, conducted = 0, weighted = 0, adjointSquares = 0, slopes = 0, adjointSlopes = 0;
        for (int point = 0; point < sampler.Count; point++)
        {
            (var at, var u, var z) = (sampler.Points[point], fields[0][point], fields[1][point]);
            product += at.Measure * at.Allowance * misfits[0][point].Dot(region.Diffusion.Resist(misfits[1][point]));
            product += at.Measure * region.Sink * (u.CellValue - u.U) * (z.CellValue - z.U);
            supplied += at.Measure * (region.Source[point] - region.Sink * u.U) * z.U;
            conducted += at.Measure * region.Diffusion.Times(point, u.Gradient).Dot(z.Gradient);
            weighted += at.Measure * weight * u.U;
            adjointSquares += at.Measure * z.U * z.U;
            (slopes, adjointSlopes) = (slopes + at.Measure * u.Gradient.Dot(u.Gradient), adjointSlopes + at.Measure * z.Gradient.Dot(z.Gradient));
        }

        ledger.Product += product;
        foreach (double term in (ReadOnlySpan<double>)[supplied, -conducted, weighted]) ledger.AddToValue(term);
        ledger.Slack[cell] = region.Source.Doubt * Math.Sqrt(ledger.Volumes[cell] * adjointSquares)
            + region.Diffusion.Doubt * Math.Sqrt(slopes * adjointSlopes);
    }

    /// <param name="Sink">r.</param>
    private sealed record Region(BoundedDiffusion Diffusion, BoundedCoefficient Source, double Sink);
}
