using SplitLsq.Formulas;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Sampling;

/// <summary>
/// Any further part Q(u) of σ·n on a patch. About the last iterate w it is a transfer and a flux, Q(w) + Q′(w) (u − w), which is
/// Newton's method. A law that falls with u is taken at w alone.
/// </summary>
internal sealed class BoundaryLaw(Domain domain, Coefficient law)
{
    private readonly CompiledCoefficient outflow = new(law, domain.Mesh.Dimension);
    private readonly CompiledCoefficient slope = new(
        law with { Components = [SourceSampler.Finite(law.Components[0].Derivative(Variable.U))] }, domain.Mesh.Dimension);

    private double[] states = [], values = [];

    public bool DependsOnU => outflow.DependsOnU;

    /// <summary>The unknowns of w.</summary>
    public double[] Nodes { get; set; } = [];

    /// <summary>At each point, what σ·n has beside h (u − u∞).</summary>
    public double[] Offsets { get; private set; } = [];

    /// <summary>Sets the offsets, and adds its slope to h.</summary>
    public void Linearize(MarkedFace[] faces, FacePoints points, ReadOnlySpan<TimeNode> times, double[] ambient, double[] h)
    {
        if (values.Length != points.Count) (states, values, Offsets) = (new double[points.Count], new double[points.Count], new double[points.Count]);
        for (int index = 0; DependsOnU && index < faces.Length; index++)
        {
            (int cell, int face, _, _) = faces[index];
            for ((int at, int end) = points.Of(index); at < end; at++)
                states[at] = domain.USpace.ScalarAt(new Site(cell, domain.Mesh.Reference(cell).OnFace(face, points.Local(index, at))), Nodes);
        }

        Array.Clear(Offsets);
        double last = 0;
        foreach ((double t, double weight) in times)
        {
            outflow.At(points.X, points.Y, points.Z, t, states, values);
            for (int at = 0; at < values.Length; at++) Offsets[at] += weight * values[at];
            last = Math.Max(last, t);
        }

        if (!DependsOnU) return;
        slope.At(points.X, points.Y, points.Z, last, states, values);
        for (int at = 0; at < values.Length; at++)
        {
            h[at] += Math.Max(values[at], 0);
            Offsets[at] -= Math.Max(values[at], 0) * (states[at] - ambient[at]);
        }
    }
}
