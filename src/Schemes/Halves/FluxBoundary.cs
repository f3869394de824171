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
    private readonly PerShape<PointSet> rules;
    private readonly BoundaryPatch[] patches, fluxPatches;
    private readonly double[][] inverseTransfer;
    private readonly PerShape<double[][]> testsOf;

    public FluxBoundary(Domain domain, CellUnknowns faces, bool unconstrained)
    {
        (this.domain, this.faces, rules) = (domain, faces, BoundaryPatch.Rules(domain));
        var elements = domain.FaceElements;
        testsOf = domain.ForEachFaceShape(shape => elements[shape].Basis.Tabulate(0, rules[shape].Points));
        patches = BoundaryPatch.Cover(domain, shape => rules[shape].Points, kind => kind != BoundaryKind.Flux && !unconstrained);
        fluxPatches = BoundaryPatch.Cover(domain, shape => elements[shape].Rule.Points, kind => kind == BoundaryKind.Flux && !unconstrained);
        inverseTransfer = Array.ConvertAll(patches, patch => new double[patch.Kind == BoundaryKind.Transfer ? patch.Faces.Length * Symmetric.Size(Tables(patch).PerFace) : 0]);

        // A boundary face has one cell, so its multipliers are on no other rank.
        IsFixed = new bool[faces.Map.Local];
        foreach (var face in domain.Mesh.MarkedFaces)
        {
            if (face.IsInner || !(unconstrained || domain.Conditions[face.Label].Kind == BoundaryKind.Value)) continue;
            foreach (int index in Multipliers(face)) IsFixed[index] = true;
        }
    }

    public bool[] IsFixed { get; }

    public void AddMatrix(LinearSystem system, double t)
    {
        for (int patch = 0; patch < patches.Length; patch++)
        {
            (var rule, _, _, int perFace) = Tables(patches[patch]);
            int size = Symmetric.Size(perFace);
            Lanes[] block = new Lanes[size], scratch = new Lanes[perFace];
            for (int face = 0; face < inverseTransfer[patch].Length / size; face++)
            {
                var h = patches[patch].Transfer(t).AsSpan(face * rule.Count, rule.Count);
                var inverse = inverseTransfer[patch].AsSpan(face * size, size);
                InvertTransfer(patches[patch], h, patches[patch].Areas.AsSpan(face * rule.Count), block, scratch);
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
            (_, _, double[] testMeans, int perFace) = Tables(patch);
            for (int at = 0; at < q.Length; at++) load[Multipliers(patch.Faces[at / perFace])[at % perFace]] -= testMeans[at % perFace] * patch.Areas[at] * q[at];
        }

        Span<double> room = stackalloc double[domain.FaceElements.Max(element => element.Count)];
        for (int index = 0; index < patches.Length; index++)
        {
            var patch = patches[index];
            double[] data = patch.Data(t);
            (var rule, double[][] tests, double[] testMeans, int perFace) = Tables(patch);
            var moments = room[..perFace];
            for (int face = 0; face < patch.Faces.Length; face++)
            {
                moments.Clear();
                for (int point = 0, at = face * rule.Count; point < rule.Count; point++, at++)
                    for (int i = 0; i < perFace; i++) moments[i] += rule.Weights[point] * data[at] * tests[point][i] / testMeans[i];

                var unknowns = Multipliers(patch.Faces[face]);
                for (int i = 0; i < perFace && trace is not null; i++) moments[i] -= trace[InTrace(patch.Faces[face]) + i];
                for (int i = 0; i < perFace; i++)
                {
                    if (patch.Kind == BoundaryKind.Value) multipliers[unknowns[i]] = moments[i];
                    else for (int j = 0; j < perFace; j++) load[unknowns[i]] += inverseTransfer[index][face * Symmetric.Size(perFace) + Symmetric.At(i, j)] * moments[j];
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
                for (int i = 0; i < Multipliers(face).Length; i++) trace[InTrace(face) + i] += multipliers[Multipliers(face)[i]];
        }
    }

    private ReadOnlySpan<int> Multipliers(MarkedFace face) => ElementAt(face).On(face.Face, faces.Of(face.Cell));

    private FluxElement ElementAt(MarkedFace face) => domain.FluxElements[domain.Mesh.Shapes[face.Cell]];

    private (PointSet Rule, double[][] Tests, double[] TestMeans, int PerFace) Tables(BoundaryPatch patch)
    {
        var element = domain.FaceElements[patch.FaceShape];
        return (rules[patch.FaceShape], testsOf[patch.FaceShape], element.Means, element.Count);
    }

    private int InTrace(MarkedFace face) => face.Cell * domain.FluxSpace.Stride + ElementAt(face).FirstOn(face.Face);

    // Unknown i of σ has the normal trace μᵢ / (mean of μᵢ × area).
    private void InvertTransfer(BoundaryPatch patch, ReadOnlySpan<double> h, ReadOnlySpan<double> areas, Lanes[] block, Lanes[] scratch)
    {
        (var rule, double[][] tests, double[] testMeans, int perFace) = Tables(patch);
        Array.Clear(block);
        double largest = 0;
        foreach (double value in h) largest = Math.Max(largest, value);
        if (largest == 0) return;
        for (int i = 0; i < perFace; i++)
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
