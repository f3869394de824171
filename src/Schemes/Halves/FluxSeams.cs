using SplitLsq.Algebra;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>What a solve leaves of its residual is a jump of σ·n across faces. This moves it into the cells' divergences.</summary>
internal sealed class FluxSeams
{
    private readonly Domain domain;
    private readonly CellUnknowns faces;
    private readonly Exchanger<double> toOwners, toGhosts;

    // Of the sum of a face's outflows, what each of its cells gives up: half, all at a crack or the axis, and none on the boundary.
    private readonly double[] shares;

    /// <summary>Collective.</summary>
    public FluxSeams(Domain domain, CellUnknowns faces)
    {
        this.domain = domain;
        this.faces = faces;
        (toOwners, toGhosts) = (new Exchanger<double>(faces.Map.ToGhosts.Reversed), new Exchanger<double>(faces.Map.ToGhosts));
        shares = Array.ConvertAll(SumOverCells((_, _) => 1), cells => 1 / cells);
        var mesh = domain.Mesh;
        foreach (var face in mesh.MarkedFaces)
        {
            if (face.IsInner || domain.Joints.Given.IsPeriodic(face.Label) || domain.LiesOnAxis(face)) continue;
            foreach (int index in domain.FluxElements[mesh.Shapes[face.Cell]].On(face.Face, faces.Of(face.Cell))) shares[index] = 0;
        }
    }

    /// <summary>Collective.</summary>
    public void Close(double[] flux)
    {
        int stride = domain.FluxSpace.Stride;
        double[] sums = SumOverCells((cell, i) => flux[cell * stride + i]);
        for (int at = 0; at < faces.Indices.Length; at++)
            if (faces.Indices[at] is >= 0 and var index) flux[at / faces.Stride * stride + at % faces.Stride] -= shares[index] * sums[index];
    }

    private double[] SumOverCells(Func<int, int, double> ofUnknown)
    {
        var sums = new double[faces.Map.Local];
        for (int at = 0; at < faces.Indices.Length; at++)
            if (faces.Indices[at] is >= 0 and var index) sums[index] += ofUnknown(at / faces.Stride, at % faces.Stride);
        toOwners.Run(sums, sums, add: true);
        toGhosts.Run(sums, sums);
        return sums;
    }
}
