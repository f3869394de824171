using SplitLsq.Input;

namespace SplitLsq.Meshes.Gmsh;

/// <summary>Which numbers of a Gmsh file are wanted.</summary>
/// <param name="Component">From 1; null for a scalar.</param>
/// <param name="Step">Gmsh's number of the time step; null if the file has only one.</param>
internal sealed record FieldChoice(string Name, int? Component = null, int? Step = null);

/// <summary>Reads the $ElementData or $NodeData of one field. A partitioned file has a section of it for each part.</summary>
internal sealed class FieldSections(FieldChoice choice, MshScanner scanner, Findings findings)
{
    private readonly List<string> names = [];
    private readonly SortedSet<int> steps = [];

    /// <summary>By the tag of the element or node.</summary>
    public Dictionary<long, double> Values { get; } = [];

    /// <summary>Null until the field is found.</summary>
    public bool? IsNodal { get; private set; }

    /// <summary>Reads the body of a section of the field. Of another, it reads the header at most, and returns false.</summary>
    public bool TryRead(string section)
    {
        if (section is not ("ElementData" or "NodeData" or "ElementNodeData"))
            return false;
        names.Add(ReadName());
        if (names[^1] != choice.Name)
            return false;
        if (section == "ElementNodeData")
            throw scanner.Error($"{Quoted} is $ElementNodeData, which is not read. Save it as $ElementData or $NodeData.");
        var (step, components, count) = ReadCounts();
        steps.Add(step);
        if (step != (choice.Step ?? step) || (choice.Step is null && steps.Count > 1))
            return false;
        if (IsNodal == (section != "NodeData"))
            throw scanner.Error($"{Quoted} is both $ElementData and $NodeData. Rename one of them.");
        IsNodal = section == "NodeData";
        if (choice.Component > components || (choice.Component is null && components > 1))
            throw scanner.Error($"{Quoted} has {components} component{(components > 1 ? "s" : "")}. Choose one with component, from 1.");
        ReadValues(components, count);
        return true;
    }

    /// <summary>Call it at the end of the file.</summary>
    public void RequireFound()
    {
        if (steps.Count == 0)
            throw findings.Error($"no $ElementData or $NodeData is called {Quoted}. {Names.Suggest(choice.Name, [.. names.Distinct()])}");
        string known = Names.List([.. steps.Select(number => NumberText.Show(number))]);
        if (choice.Step is { } step ? !steps.Contains(step) : steps.Count > 1)
            throw findings.Error($"{Quoted} has the time steps {known}. Choose one with step.");
    }

    private string Quoted => Names.Quote(choice.Name);

    // The header is text in binary files too.
    private string ReadName()
    {
        string? name = null;
        for (int left = scanner.Bounded(scanner.TextLong(), 1, "names"); left > 0; left--)
        {
            scanner.EndLine();
            string text = MshParser.NameIn(scanner.RestOfLine());
            name ??= text;
        }

        return name ?? "";
    }

    private (int Step, int Components, int Count) ReadCounts()
    {
        for (int left = scanner.Bounded(scanner.TextLong(), 1, "times"); left > 0; left--)
            scanner.Word();
        int tags = scanner.Bounded(scanner.TextLong(), 1, "whole numbers");
        if (tags < 3)
            throw scanner.Error($"the header of {Quoted} must give the time step, the components and the count of values.");
        int step = scanner.TextInt(), components = scanner.TextInt();
        if (components is < 1 or > 1000)
            throw scanner.Error($"{Quoted} cannot have {components} components.");
        int count = scanner.Bounded(scanner.TextLong(), 1 + components, "values");
        for (int left = tags - 3; left > 0; left--)
            scanner.TextLong();
        return (step, components, count);
    }

    private void ReadValues(int components, int count)
    {
        if (scanner.IsBinary)
            scanner.EndLine();
        int chosen = choice.Component ?? 1;
        Values.EnsureCapacity(count);
        for (int i = 0; i < count; i++)
        {
            long tag = scanner.IsBinary ? scanner.Int() : scanner.TextLong();
            scanner.SkipReals(chosen - 1);
            double value = scanner.Real();
            scanner.SkipReals(components - chosen);
            if (!Values.TryAdd(tag, value) && !Values[tag].Equals(value))
                throw scanner.Error($"{Quoted} has two values for {(IsNodal == true ? "node" : "element")} {tag}.");
        }
    }
}
