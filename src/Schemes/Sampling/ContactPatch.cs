using SplitLsq.Elements;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Schemes.Sampling;

/// <summary>Faces of one contact and one shape, each seen from one of its cells, with the conductance at their quadrature points.</summary>
internal sealed class ContactPatch
{
    private readonly CompiledCoefficient conductance;
    private readonly double[] values;

    private ContactPatch(Domain domain, MarkedFace[] faces, Coefficient given)
    {
        Faces = faces;
        Shape = domain.Mesh.ShapeOf(faces[0]);
        var rule = Quadrature.Rule(Shape, domain.QuadratureDegree + 2);
        var plain = new PointSet(Shape, rule.Points, Array.ConvertAll(rule.Weights, weight => weight / rule.Reference.Measure));
        Points = new FacePoints(domain.Mesh, faces, plain, _ => null, withNormals: false);
        conductance = new CompiledCoefficient(given, domain.Mesh.Dimension, sign: Sign.Positive);
        values = new double[Points.Count];
    }

    public MarkedFace[] Faces { get; }

    public CellShape Shape { get; }

    public FacePoints Points { get; }

    /// <summary>Cracks have none.</summary>
    public static ContactPatch[] Cover(Domain domain)
    {
        var joints = domain.Joints.Given;
        return
        [
            .. domain.Mesh.MarkedFaces
                .Where(face => joints.Resists(face.Label))
                .GroupBy(face => (long)face.Label << 8 | (byte)domain.Mesh.ShapeOf(face))
                .Select(faces => new ContactPatch(domain, [.. faces], joints.Contacts[faces.First().Label])),
        ];
    }

    /// <summary>The same array each time.</summary>
    public double[] ConductanceAt(double t)
    {
        conductance.At(Points.X, Points.Y, Points.Z, t, default, values);
        return values;
    }
}
