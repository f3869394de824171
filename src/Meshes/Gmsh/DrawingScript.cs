using static System.FormattableString;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>The script that Gmsh reads after a drawing, to overrule it. Gmsh's command line could not.</summary>
internal static class DrawingScript
{
    // Without a common face, nothing would flow between the solids of an assembly.
    private const string JoinSolids = """
        SetFactory("OpenCASCADE");
        solids() = Volume{:};
        If (#solids() > 1)
          BooleanFragments{ Volume{solids()}; Delete; }{}
          solids() = Volume{:};
          For solid In {0 : #solids() - 1}
            Physical Volume(solids(solid)) = {solids(solid)};
          EndFor
        EndIf

        """;

    private const string OneFile = "Mesh.PartitionSplitMeshFiles = 0;\n";

    public static string For(MeshFile file) =>
        (MeshFormats.KindOf(file.Path) == MeshFormat.Cad ? JoinSolids : "")
        + (file.Order is { } order ? Invariant($"Mesh.ElementOrder = {order};\n") : "")
        + (file.Size is { } size ? Sizing(size) : "")
        + OneFile;

    // A size in the wrong unit would keep Gmsh busy until the memory ends. "Mesh 1" drops any mesh that the drawing made itself.
    private static string Sizing(double size) => Invariant($$"""
        BoundingBox;
        largestCell = {{size:R}};
        cellsInBox = Max(1, (General.MaxX - General.MinX) / largestCell) * Max(1, (General.MaxY - General.MinY) / largestCell)
          * Max(1, (General.MaxZ - General.MinZ) / largestCell);
        If (cellsInBox > 1e9)
          Error("a size of %g is too small for a drawing that is %g across. The size is in its units, before scale",
            largestCell, General.BoundingBoxSize);
          Exit;
        EndIf
        Mesh.MeshSizeMax = largestCell / Mesh.MeshSizeFactor;
        Mesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);
        Mesh 1;

        """);
}
