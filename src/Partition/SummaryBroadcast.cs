using SplitLsq.Meshes;
using SplitLsq.Parallel;

namespace SplitLsq.Partition;

/// <summary>Copies rank 0's <see cref="MeshSummary"/> to every rank, as arrays of plain numbers.</summary>
internal static class SummaryBroadcast
{
    /// <summary>Collective. Only rank 0 needs to have the summary.</summary>
    public static MeshSummary Run(Communicator world, MeshSummary? summary)
    {
        if (world.Size == 1) return summary!;
        long[] counts = world.Broadcast<long>(summary is null ? [] : [summary.Dimension, summary.Cells, summary.Vertices]);
        return new MeshSummary(
            (int)counts[0],
            world.Broadcast(summary?.Shapes.ToArray() ?? []),
            counts[1],
            counts[2],
            world.Broadcast([summary?.Measure ?? 0])[0],
            world.Broadcast(summary?.Lower ?? []),
            world.Broadcast(summary?.Upper ?? []),
            Run(world, summary?.Regions ?? new GroupTable([], [], 0)),
            Run(world, summary?.Boundaries ?? new GroupTable([], [], 0)))
        {
            Shares = world.Broadcast(summary?.Shares ?? []),
            IsCurved = world.Broadcast([summary?.IsCurved ?? false])[0],
            Warp = world.Broadcast([summary?.Warp ?? 0])[0],
            Repeats = world.Broadcast(summary?.Repeats ?? []),
        };
    }

    private static GroupTable Run(Communicator world, GroupTable table)
    {
        char[][] names = Run(world, [.. table.Groups.Select(group => group.Name.ToCharArray())]);
        long[][] facts = Run(world, [.. table.Groups.Select(g => new[] { g.Number, g.Count, g.InnerCount, g.IsPicked ? 1 : 0 })]);
        PhysicalGroup Group(char[] name, long[] its) => new(new string(name), (int)its[0], its[1], its[2]) { IsPicked = its[3] == 1 };
        return new GroupTable(
            [.. names.Zip(facts, Group)],
            Run(world, [.. table.Labels]),
            world.Broadcast([table.Unlabelled])[0]);
    }

    private static T[][] Run<T>(Communicator world, T[][] lists)
        where T : unmanaged
    {
        T[] joined = world.Broadcast(Collectives.Concatenate(lists));
        int end = 0;
        return Array.ConvertAll(world.Broadcast(Array.ConvertAll(lists, list => list.Length)), length => joined[end..(end += length)]);
    }
}
