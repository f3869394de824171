using SplitLsq.Algebra;
using SplitLsq.Meshes;
using SplitLsq.Partition;
using SplitLsq.Schemes.Sampling;

namespace SplitLsq.Schemes.Halves;

/// <summary>The vertices around the one multiplier of each face of a mesh of tetrahedra, as a coarse space that jumps where u does.</summary>
internal static class FaceCorners
{
    /// <summary>Collective.</summary>
    public static CellUnknowns Find(Domain domain, CellUnknowns faces)
    {
        var reference = ReferenceCell.Of(CellShape.Tetrahedron);
        int perFace = reference.Faces[0].Length;
        var joints = domain.Joints;
        var contacts = Array.FindAll(domain.Mesh.MarkedFaces, face => joints.Given.Resists(face.Label));
        Triple[] Points(CellShape shape) => Array.ConvertAll(reference.Vertices, vertex => Triple.From(vertex));
        var cut = joints.Given.Contacts.Count == 0 ? null : joints.Cut(Points, joints.Given.Contacts.ContainsKey);
        var vertices = cut?.Nodes ?? NodeNumbering.Number(domain.Part, Points);
        if (!joints.Given.IsEmpty)
        {
            // On a contact, λ is u on the far side.
            long[][] far = Array.ConvertAll(contacts, face => Array.ConvertAll(reference.Faces[face.Face], node => cut!.Opposite(face, node)));
            vertices = joints.Fold(vertices, Points, far).Graph();
        }

        var corners = new int[perFace * faces.Map.Local];
        for (int cell = 0; cell < faces.Cells; cell++)
        {
            for (int face = 0; face < reference.Faces.Length; face++)
                for (int i = 0; i < perFace; i++) corners[perFace * faces.Of(cell)[face] + i] = vertices.Of(cell)[reference.Faces[face][i]];
        }

        foreach ((int link, var face) in contacts.Index())
            vertices.Of(faces.Cells + link)[..perFace].CopyTo(corners.AsSpan(perFace * faces.Of(face.Cell)[face.Face]));
        return new CellUnknowns(vertices.Map, corners, perFace);
    }
}
