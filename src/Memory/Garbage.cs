namespace SplitLsq.Memory;

/// <summary>Frees what a phase of a run has left behind, if the run is large enough for that to be worth its time.</summary>
internal sealed class Garbage(int cells)
{
    private const int CellsWorthTidying = 50_000;

    /// <summary>For use by this process.</summary>
    public void Collect()
    {
        if (cells > CellsWorthTidying) GC.Collect();
    }

    /// <summary>For use by others too.</summary>
    public void Release()
    {
        if (cells > CellsWorthTidying) Pages.ReleaseGarbage();
    }
}
