using SplitLsq.Formulas.Data;
using SplitLsq.Meshes;
using SplitLsq.Schemes.Problems;

namespace SplitLsq.Cases;

/// <summary>A case that has passed every check, with its names resolved on its meshes.</summary>
/// <param name="Warnings">What is allowed but probably not meant; the same on every rank.</param>
internal sealed record CaseDefinition(
    string Title,
    Problem Problem,
    MeshSource Mesh,
    MeshSource? FluxMesh,
    OutputOptions Output,
    IReadOnlyList<string> Warnings)
{
    public IReadOnlyList<NamedData> Data { get; init; } = [];

    public Units Units { get; init; } = Units.None;

    /// <summary>The case as it was typed and set.</summary>
    public IReadOnlyList<CaseInput> Inputs { get; init; } = [];

    /// <summary>Until a plan has bound it, the problem knows nothing of this.</summary>
    public FlowCase? Flow { get; init; }

    /// <summary>After a run, one message for each data table or grid whose range this process left.</summary>
    public IReadOnlyList<string> RangeWarnings() =>
    [
        .. from entry in Data
           let departure = entry.Values.Departure()
           where departure is not null
           select $"{entry.Origin}: {departure}. The nearest value was used.",
    ];
}

/// <param name="Every">Steps from one frame of fields to the next; null to go by the time.</param>
/// <param name="CheckpointEvery">Steps between checkpoints; null to go by the clock.</param>
internal sealed record OutputOptions(bool Fields, int? Every, int? CheckpointEvery)
{
    /// <summary>About how many frames a run writes, unless the case says otherwise.</summary>
    public const int Frames = 20;

    public IReadOnlyList<OutputLine> Lines { get; init; } = [];
}

/// <summary>A [data] table with the place where the user wrote it.</summary>
/// <param name="Notes">How its file was read, where the case does not show that.</param>
internal sealed record NamedData(string Name, string Origin, MeasuredData Values, IReadOnlyList<string> Notes);
