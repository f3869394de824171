using SplitLsq.Algebra;
using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>
/// The boundary of the flux half, in terms of the multipliers. A value fixes λ to the projection of g. A flux sets the
/// face's unknowns of σ by interpolation. Transfer ties them by σ = H⁻¹ (λ − u∞), where H = ⟨h⁻¹ w·n, w·n⟩.
/// </summary>
internal sealed class FluxBoundary
{
    // Where h vanishes on part of a face, this share of its largest value stands in, since H holds 1/h.
    private const double WeakestTransfer = 1e-10;

    private readonly Domain domain;
    private readonly CellUnknowns faces;
    private readonly PointSet rule;
    private readonly BoundaryPatch[] patches, fluxPatches;
    private readonly double[][] inverseTransfer;
    private readonly double[][] tests;
    private readonly double[] testMeans;

    public FluxBoundary(Domain domain, CellUnknowns faces, bool unconstrained)
    {
        (this.domain, this.faces, rule) = (domain, faces, BoundaryPatch.Rule(domain));
        var element = domain.FluxElements[domain.Part.Shapes[0]];
        tests = element.FaceBasis.Tabulate(0, rule.Points);
        testMeans = Array.ConvertAll(element.FaceRule.Weights, weight => weight / rule.Reference.Measure);
        patches = BoundaryPatch.Cover(domain, rule.Points, kind => kind != BoundaryKind.Flux && !unconstrained);
        fluxPatches = BoundaryPatch.Cover(domain, element.FaceRule.Points, kind => kind == BoundaryKind.Flux && !unconstrained);
        inverseTransfer = Array.ConvertAll(patches, patch => new double[patch.Kind == BoundaryKind.Transfer ? patch.Faces.Length * Symmetric.Size(PerFace) : 0]);

        // A boundary face has one cell, so its multipliers are on no other rank.
        IsFixed = new bool[faces.Map.Local];
        foreach (var face in domain.Mesh.MarkedFaces)
        {
            if (face.IsInner || !(unconstrained || domain.Conditions[face.Label].Kind == BoundaryKind.Value)) continue;
            foreach (int index in Multipliers(face)) IsFixed[index] = true;
        }
    }

    public bool[] IsFixed { get; }

    private int PerFace => testMeans.Length;

    public void AddMatrix(LinearSystem system, double t)
    {
        int size = Symmetric.Size(PerFace);
        Lanes[] block = new Lanes[size], scratch = new Lanes[PerFace];
        for (int patch = 0; patch < patches.Length; patch++)
        {
            for (int face = 0; face < inverseTransfer[patch].Length / size; face++)
            {
                var h = patches[patch].Transfer(t).AsSpan(face * rule.Count, rule.Count);
                var inverse = inverseTransfer[patch].AsSpan(face * size, size);
                InvertTransfer(h, patches[patch].Areas.AsSpan(face * rule.Count), block, scratch);
                for (int i = 0; i < size; i++) inverse[i] = Lanes.Numbers(block)[i * Lanes.Count];
                system.Add(Multipliers(patches[patch].Faces[face]), inverse, 1);
            }
        }
    }

    /// <summary>Adds to the load, and sets the fixed multipliers.</summary>
    /// <param name="trace">What to take from g and u∞, for a step that solves for a change.</param>
    public void AddLoad(double[] load, double[] multipliers, double t, double[]? trace)
    {
        foreach (var patch in fluxPatches)
        {
            double[] q = patch.Data(t);
            for (int at = 0; at < q.Length; at++) load[Multipliers(patch.Faces[at / PerFace])[at % PerFace]] -= testMeans[at % PerFace] * patch.Areas[at] * q[at];
        }

        Span<double> moments = stackalloc double[PerFace];
        for (int index = 0; index < patches.Length; index++)
        {
            var patch = patches[index];
            double[] data = patch.Data(t);
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                moments.Clear();
                for (int point = 0, at = face * rule.Count; point < rule.Count; point++, at++)
                    for (int i = 0; i < PerFace; i++) moments[i] += rule.Weights[point] * data[at] * tests[point][i] / testMeans[i];

                var unknowns = Multipliers(patch.Faces[face]);
                for (int i = 0; i < PerFace && trace is not null; i++) moments[i] -= trace[InTrace(patch.Faces[face]) + i];
                for (int i = 0; i < PerFace; i++)
                {
                    if (patch.Kind == BoundaryKind.Value) multipliers[unknowns[i]] = moments[i];
                    else for (int j = 0; j < PerFace; j++) load[unknowns[i]] += inverseTransfer[index][face * Symmetric.Size(PerFace) + Symmetric.At(i, j)] * moments[j];
                }
            }
        }
    }

    /// <summary>Adds the multipliers to a trace, on the faces where it is ever read.</summary>
    public void AddTo(double[] trace, double[] multipliers)
    {
        foreach (var patch in patches)
        {
            foreach (var face in patch.Faces)
                for (int i = 0; i < PerFace; i++) trace[InTrace(face) + i] += multipliers[Multipliers(face)[i]];
        }
    }

    private ReadOnlySpan<int> Multipliers(MarkedFace face) => faces.Of(face.Cell).Slice(face.Face * PerFace, PerFace);

    private int InTrace(MarkedFace face) => face.Cell * domain.FluxSpace.Stride + face.Face * PerFace;

    // Unknown i of σ has the normal trace μᵢ / (mean of μᵢ × area).
    private void InvertTransfer(ReadOnlySpan<double> h, ReadOnlySpan<double> areas, Lanes[] block, Lanes[] scratch)
    {
        Array.Clear(block);
        double largest = 0;
        foreach (double value in h) largest = Math.Max(largest, value);
        if (largest == 0) return;
        for (int i = 0; i < PerFace; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                for (int point = 0; point < h.Length; point++)
                    sum += rule.Weights[point] * tests[point][i] * tests[point][j] / (areas[point] * Math.Max(h[point], WeakestTransfer * largest));
                block[Symmetric.At(i, j)] = new Lanes(sum / (testMeans[i] * testMeans[j]));
            }
        }

        Symmetric.Invert(block, scratch);
    }
}
