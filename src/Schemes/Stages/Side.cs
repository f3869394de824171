using SplitLsq.Meshes;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Stages;

/// <summary>What one group has on this rank. When all ranks solve both halves on one mesh, one side serves both.</summary>
internal sealed record Side(Domain Domain, Past Past)
{
    /// <summary>The quadrature points.</summary>
    public Points At { get; } = new(Domain, Past);

    /// <summary>This rank's share of ∫σ·n and of ∫|σ·n| over the whole boundary, for the newest flux.</summary>
    /// <param name="byGroup">If it is not empty, the share of each group of faces is added to it.</param>
    public (double Net, double Gross) Outflow(Span<double> byGroup)
    {
        double net = 0, gross = 0;
        foreach (MarkedFace face in Domain.Mesh.MarkedFaces)
        {
            double outflow = 0;
            var element = Domain.FluxElements[Domain.Mesh.Shapes[face.Cell]];
            foreach (double moment in element.On(face.Face, Past.Flux[0].Numbers.AsSpan(face.Cell * Domain.FluxSpace.Stride))) outflow += moment;
            foreach (int group in byGroup.IsEmpty ? [] : Domain.Summary.Boundaries.Labels[face.Label]) byGroup[group] += outflow;
            if (!face.IsInner) (net, gross) = (net + outflow, gross + Math.Abs(outflow));
        }

        return (net, gross);
    }
}
