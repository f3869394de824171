using SplitLsq.Input;
using SplitLsq.Meshes;
using SplitLsq.Meshes.Gmsh;
using SplitLsq.Partition;

namespace SplitLsq.Cases;

/// <summary>Reads the [data] tables that name a field of a Gmsh file, and checks that each covers the case's mesh.</summary>
/// <param name="mesh">Null when it could not be loaded.</param>
internal sealed class FieldBinder(CaseMesh? mesh, Func<MeshSource, MeshSummary> describeMesh)
{
    // Fields of one file share its mesh.
    private readonly Dictionary<string, FieldLocator> locators = [];

    public FieldData? Read(Section section, string? path)
    {
        string? name = section["field"]!.Text();
        int? component = section["component"]?.Whole(1), step = section["step"]?.Whole(0);
        if (name is null || path is null || mesh is null)
            return null;
        string? meshPath = mesh.Source is MeshFile file && MeshFormats.KindOf(file.Path) == MeshFormat.Msh ? file.Path : null;
        var setting = section["file"]!;
        return setting.Scope.Findings.Try(setting.Origin, () =>
        {
            var field = FieldReader.Read(path, new FieldChoice(name, component, step), mesh.Scale, meshPath);
            if (field.Mesh.Dimension != mesh.Summary.Dimension)
                throw new InputException($"{path}: its mesh has dimension {field.Mesh.Dimension}, and [mesh] {mesh.Summary.Dimension}.");
            if (!locators.TryGetValue(path, out var locator))
            {
                locators[path] = locator = new FieldLocator(field.Mesh);
                if (meshPath != path)
                    RequireCovered(mesh, locator, $"{path}: {Names.Quote(name)}", field.Summary);
            }

            return new FieldData(field, locator, isOnCaseMesh: meshPath == path);
        });
    }

    private void RequireCovered(CaseMesh covered, FieldLocator locator, string subject, MeshSummary data)
    {
        void Check(ReadOnlySpan<Triple> centres, Span<bool> picked)
        {
            foreach (var centre in centres)
            {
                if (!locator.Covers(centre))
                {
                    throw new InputException(
                        $"{subject} misses the cell of [mesh] at {centre.Describe(data.Dimension)}. "
                        + $"After scale its own mesh spans {MeshReader.Span(data)}, and it must cover every cell.");
                }
            }
        }

        describeMesh(covered.Source with { Picks = new MeshPicks([new Pick("", Check)], []) { IsCheck = true } });
    }
}
