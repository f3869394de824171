using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Checkpoints;

/// <summary>A checkpoint whose files have passed their checks. It hands its numbers to any partition.</summary>
internal sealed record Checkpoint(string Folder, Manifest Manifest)
{
    /// <summary>Collective. Fills in the values of the cells that each rank lists.</summary>
    public void Fill(Communicator world, IReadOnlyList<StateField> wanted)
    {
        foreach (var field in wanted)
        {
            int index = Array.IndexOf(Manifest.Fields, new FieldLayout(field.Name, field.Width));
            if (index < 0 && field.IsOptional) continue;
            if (index < 0)
                throw new InputException($"{Folder}: this case needs the field '{field.Name}', which the checkpoint lacks: it was written for other terms of the equation.");
            Route(world, PieceFile.ReadShare(Folder, Manifest, index, world.Rank, world.Size), field);
        }
    }

    private static int HomeOf(long cell, Communicator world) => (int)((ulong)cell % (ulong)world.Size);

    private static long[][] IdsByHome(Communicator world, StateField field)
    {
        var outgoing = world.Outbox<long>();
        foreach (long cell in field.CellIds) outgoing[HomeOf(cell, world)].Add(cell);
        return world.AllToAll(outgoing);
    }

    // No rank knows who holds or wants a cell, so the two meet on the rank that the cell's id names.
    private void Route(Communicator world, StateField held, StateField wanted)
    {
        int width = held.Width;
        var outgoing = world.Outbox<double>();
        for (int i = 0; i < held.CellIds.Length; i++) outgoing[HomeOf(held.CellIds[i], world)].AddRange(held.Values.AsSpan(i * width, width));
        double[] values = Collectives.Concatenate(world.AllToAll(outgoing));
        long[] cells = Collectives.Concatenate(IdsByHome(world, held));
        int[] places = [.. Enumerable.Range(0, cells.Length)];
        Array.Sort(cells, places);

        var answers = world.AllToAll(Array.ConvertAll(IdsByHome(world, wanted), asked =>
        {
            var answer = new double[asked.Length * width];
            for (int i = 0; i < asked.Length; i++)
            {
                int found = Array.BinarySearch(cells, asked[i]);
                if (found < 0) throw new InputException($"{Folder}: the checkpoint holds no '{wanted.Name}' for cell {asked[i]}.");
                values.AsSpan(places[found] * width, width).CopyTo(answer.AsSpan(i * width));
            }

            return answer;
        }));

        var taken = new int[world.Size];
        for (int i = 0; i < wanted.CellIds.Length; i++)
        {
            int home = HomeOf(wanted.CellIds[i], world);
            answers[home].AsSpan(taken[home]++ * width, width).CopyTo(wanted.Values.AsSpan(i * width));
        }
    }
}
