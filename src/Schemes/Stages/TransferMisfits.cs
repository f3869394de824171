using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;
using SplitLsq.Schemes.Sampling;
using SplitLsq.Schemes.Time;

namespace SplitLsq.Schemes.Stages;

/// <summary>The term of the error estimate on faces with a transfer: ∫ (σ·n − h (u − u∞))² / h. The side must hold u and σ.</summary>
internal sealed class TransferMisfits
{
    private readonly Side side;
    private readonly Space space;
    private readonly (BoundaryPatch Patch, double[][][] U, double[][] Flux)[] parts;

    public TransferMisfits(Side side, Space space)
    {
        this.side = side;
        this.space = space;
        var domain = side.Domain;
        var rules = domain.ForEachFaceShape(shape => FaceRule.Of(shape, domain.QuadratureDegree));
        parts = Array.ConvertAll(BoundaryPatch.Cover(domain, rules, kind => kind == BoundaryKind.Transfer), patch =>
        {
            (var reference, var points, var element) =
                (domain.Mesh.Reference(patch.Faces[0].Cell), rules[patch.FaceShape].Points, domain.FaceElements[patch.FaceShape]);
            double[][] OnFace(CellShape shape, int face) => shape != patch.FaceShape ? []
                : space.Bases[reference.Shape].Tabulate(0, Array.ConvertAll(points, point => reference.OnFace(face, point)));

            // Unknown i of σ has the normal trace μᵢ / (mean of μᵢ × area).
            double[][] traces = Array.ConvertAll(element.Basis.Tabulate(0, points), values => values.Zip(element.Means, (a, b) => a / b).ToArray());
            return (patch, reference.FaceShapes.Select(OnFace).ToArray(), traces);
        });
    }

    public void AddTo(double[] byCell, Moment now)
    {
        (var domain, double[] u, double[] flux) = (side.Domain, side.Past.U[0].Numbers, side.Past.Flux[0].Numbers);
        foreach ((var patch, double[][][] ofU, double[][] ofFlux) in parts)
        {
            patch.Follow(u);
            patch.Evaluate(now);
            var element = domain.FluxElements[domain.Mesh.Shapes[patch.Faces[0].Cell]];
            (double[] weights, double[] areas, double[] h, int at) = (patch.Points.Weights, patch.Points.Areas, patch.Transfer, 0);
            foreach ((int cell, int face, _, _) in patch.Faces)
            {
                var moments = element.On(face, flux.AsSpan(cell * domain.FluxSpace.Stride));
                for (int point = 0; point < ofFlux.Length; point++, at++)
                {
                    double value = 0, outflow = 0;
                    for (int i = 0, node = cell * space.Stride; i < ofU[face][point].Length; i++, node++)
                        value += ofU[face][point][i] * u[space.Shared?.Indices[node] ?? node];
                    for (int i = 0; i < moments.Length; i++) outflow += ofFlux[point][i] * moments[i];
                    double misfit = outflow / areas[at] + patch.Inflow(at, value);
                    if (h[at] > 0) byCell[cell] += weights[at] * areas[at] * misfit * misfit / h[at];
                }
            }
        }
    }
}
