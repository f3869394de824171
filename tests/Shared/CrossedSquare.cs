namespace SplitLsq.Shared;

/// <summary>
/// The unit square in triangles, as a Gmsh file with three groups of inner faces: low and high, which are the halves of x = 1/2,
/// and level, which is y = 1/2.
/// </summary>
internal static class CrossedSquare
{
    /// <summary>u rises by σ·n over the conductance at each of two contacts that cross, and repeats along x.</summary>
    public static Trial Crossing { get; } = On("cross.msh").With(
        "region.a = { where = 'x < 0.5 and y < 0.5', exact = 'x + 2*y + t' }",
        "region.b = { where = 'x > 0.5 and y < 0.5', exact = 'x + 2*y + t + 0.25' }",
        "region.c = { where = 'x < 0.5 and y > 0.5', exact = 'x + 2*y + t + 1' }",
        "region.d = { where = 'x > 0.5 and y > 0.5', exact = 'x + 2*y + t + 1.25' }",
        "contact = { low.conductance = 4, high.resistance = 0.25, level.conductance = 2 }",
        "boundary.xmax = { periodic = 'xmin', jump = 1.25 }");

    /// <summary>The jump fades to nothing where the contact ends, in the middle of the square.</summary>
    public static Trial Ending { get; } = On("cross.msh").With(
        "parameters.gap = 'if(y < 0.5, (1 - 2*y)^4, 0)'",
        "region.a = { where = 'x < 0.5', exact = '(1 + t)*(3*gap*(x - 0.5) + y)' }",
        "region.b = { where = 'x > 0.5', exact = '(1 + t)*(3*gap*(x - 0.5) + y + gap)' }",
        "contact.low = { conductance = 3 }");

    /// <summary>Writes a trial with this mesh, and returns the case's path.</summary>
    public static string Write(Trial trial, int divisions, string folder)
    {
        int half = divisions / 2;
        int Node(int i, int j) => 1 + i + j * (divisions + 1);
        List<string> nodes = [], elements = [];
        void Add(int type, int group, params int[] corners) =>
            elements.Add($"{elements.Count + 1} {type} 2 {group} {group} {string.Join(' ', corners)}");

        for (int j = 0; j <= divisions; j++)
        {
            for (int i = 0; i <= divisions; i++)
            {
                nodes.Add(FormattableString.Invariant($"{Node(i, j)} {(double)i / divisions} {(double)j / divisions} 0"));
                if (i == divisions || j == divisions) continue;
                Add(2, 9, Node(i, j), Node(i + 1, j), Node(i + 1, j + 1));
                Add(2, 9, Node(i, j), Node(i + 1, j + 1), Node(i, j + 1));
                if (i == half) Add(1, j < half ? 1 : 2, Node(i, j), Node(i, j + 1));
                if (j == half) Add(1, 3, Node(i + i % 2, j), Node(i + 1 - i % 2, j));
            }
        }

        static string[] Section(string name, List<string> lines) => [$"${name}", $"{lines.Count}", .. lines, $"$End{name}"];
        File.WriteAllLines(Path.Combine(folder, "cross.msh"),
        [
            "$MeshFormat", "2.2 0 8", "$EndMeshFormat", .. Section("PhysicalNames", ["1 1 \"low\"", "1 2 \"high\"", "1 3 \"level\""]),
            .. Section("Nodes", nodes), .. Section("Elements", elements),
        ]);
        return trial.WriteTo(folder);
    }

    private static Trial On(string file) => new Trial(new ShuffledMesh("triangle", 2)).With($"mesh = {{ file = '{file}' }}");
}
