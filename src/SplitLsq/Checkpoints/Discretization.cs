namespace SplitLsq.Checkpoints;

/// <summary>Tells meshes apart, however they are partitioned.</summary>
internal sealed record MeshIdentity(long Cells, ulong Fingerprint);

/// <summary>What gives a checkpoint's numbers their meaning, and so must not change on resuming.</summary>
/// <param name="TimeStep">0 if the run chooses its steps.</param>
internal sealed record Discretization(MeshIdentity Mesh, MeshIdentity? FluxMesh, string Scheme, int Degree, int FluxIndex, double TimeStep)
{
    // The same step, written as end / steps for another end, differs in its last bits.
    private const double StepTolerance = 1e-12;

    /// <summary>As a case names it.</summary>
    public string FluxFamily { get; init; } = "rt";

    /// <summary>As --only names it; null for both halves.</summary>
    public string? Only { get; init; }

    /// <summary>One phrase for each way in which a case differs from this, a checkpoint's discretization.</summary>
    public IEnumerable<string> Differences(Discretization now)
    {
        if (Mesh != now.Mesh) yield return "the mesh " + Compare(Mesh, now.Mesh);
        if (FluxMesh != now.FluxMesh) yield return "the flux mesh " + Compare(FluxMesh, now.FluxMesh);
        if (Only != now.Only) yield return Only is null ? "it was made without --only" : $"it was made with --only {Only}";
        if (Scheme != now.Scheme) yield return $"the scheme was {Scheme} and is now {now.Scheme}";
        if (Degree != now.Degree) yield return $"the element of u had degree {Degree} and now has degree {now.Degree}";
        if (FluxFamily != now.FluxFamily) yield return $"the family of the flux was {FluxFamily} and is now {now.FluxFamily}";
        else if (FluxIndex != now.FluxIndex)
            yield return $"the element of the flux had index {FluxIndex} and now has index {now.FluxIndex}";
        if ((TimeStep == 0) != (now.TimeStep == 0))
        {
            yield return TimeStep == 0 ? "it chose its own steps, and now they are given" : "its steps were given, and now they are not";
        }
        else if (!(Math.Abs(TimeStep - now.TimeStep) <= StepTolerance * now.TimeStep))
        {
            yield return FormattableString.Invariant(
                $"the time step was {TimeStep:G14} and is now {now.TimeStep:G14} (to go on to a later time.end, keep the size of the step)");
        }
    }

    private static string Compare(MeshIdentity? before, MeshIdentity? now) =>
        before is null ? "is new"
        : now is null ? "is gone"
        : before.Cells != now.Cells ? $"had {before.Cells} cells and now has {now.Cells}"
        : "has as many cells as before, but not the same ones";
}
