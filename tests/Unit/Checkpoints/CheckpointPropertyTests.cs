using System.Globalization;
using System.IO.Hashing;
using System.Text;
using CsCheck;
using SplitLsq.Checkpoints;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Schemes.Results;

namespace SplitLsq.Unit.Checkpoints;

public sealed class CheckpointPropertyTests : IDisposable
{
    // SPLITLSQ_CHECKPOINT_FUZZ=100000 makes these a longer fuzz.
    private static readonly int Trials = int.Parse(Environment.GetEnvironmentVariable("SPLITLSQ_CHECKPOINT_FUZZ") ?? "300", CultureInfo.InvariantCulture);
    private static readonly string[] Insertions = ["-", "0", "99999999", "e400", ".5", "null", "[", "\\ud800"];
    private static readonly Discretization Setting = new(new MeshIdentity(9, ulong.MaxValue), new MeshIdentity(4, 7), "bdf2", 2, 1, 0.1);

    private static readonly Gen<StateField[]> Fields =
        Gen.Select(Gen.Int[0, 4], Gen.Long[0, long.MaxValue].ArrayUnique[0, 12])
            .SelectMany((width, cells) => Gen.Double.Array[width * cells.Length].Select(values => new StateField("", width, cells, values)))
            .Array[1, 3].Select(fields => fields.Select((field, i) => field with { Name = $"σ \"{i}\"" }).ToArray());

    private readonly string folder = Directory.CreateTempSubdirectory("splitlsq-checkpoint-").FullName;
    private readonly Communicator alone = Communicator.Alone();
    private readonly PCG random = new(1, 2024);

    private string Newest => Path.Combine(folder, "step-00000002");

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void EveryBitComesBackInAnyOrderOfCells()
    {
        for (int trial = 0; trial < Trials / 10; trial++)
        {
            var (fields, totals) = (Draw(Fields), Draw(Gen.Double[-1e300, 1e300].Array[0, 4]));
            new CheckpointStore(folder, alone).Write(new Manifest(trial, Setting, totals, [], []), fields);

            var checkpoint = new CheckpointStore(folder, alone).OpenNewest(Assert.Fail)!;

            Assert.Equal((trial, Setting), (checkpoint.Manifest.Step, checkpoint.Manifest.Discretization));
            Assert.Equal(totals, checkpoint.Manifest.Totals);
            AssertHolds(checkpoint, fields);
        }
    }

    [Fact]
    public void TheSharesOfAnyNumberOfReadersMakeUpTheFilesOfAnyNumberOfWriters()
    {
        for (int trial = 0; trial < Trials / 10; trial++)
        {
            var fields = Draw(Fields);
            int writers = Draw(Gen.Int[1, 4]), readers = Draw(Gen.Int[1, 7]);
            var pieces = Enumerable.Range(0, writers).Select(rank =>
            {
                var own = Array.ConvertAll(fields, field =>
                {
                    int from = field.CellIds.Length * rank * rank / (writers * writers), to = field.CellIds.Length * (rank + 1) * (rank + 1) / (writers * writers);
                    return field with { CellIds = field.CellIds[from..to], Values = field.Values[(from * field.Width)..(to * field.Width)] };
                });
                return new Piece(PieceFile.Write(Path.Combine(folder, PieceFile.Name(rank)), own), [.. own.Select(field => field.CellIds.Length)]);
            });
            var manifest = new Manifest(1, Setting, [], [.. fields.Select(field => new FieldLayout(field.Name, field.Width))], [.. pieces]);

            for (int field = 0; field < fields.Length; field++)
            {
                StateField[] shares = [.. Enumerable.Range(0, readers).Select(reader => PieceFile.ReadShare(folder, manifest, field, reader, readers))];
                Assert.Equal(fields[field].CellIds, shares.SelectMany(share => share.CellIds));
                Assert.Equal(fields[field].Values, shares.SelectMany(share => share.Values));
            }
        }
    }

    [Fact]
    public void DamageIsNoticedOrChangesNothing()
    {
        var fields = WriteTwo();
        int noticed = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string file = Path.Combine(Newest, trial % 2 == 0 ? "manifest.json" : "rank-0.bin");
            byte[] whole = File.ReadAllBytes(file);
            File.WriteAllBytes(file, Mutate(whole));

            var warnings = new List<string>();
            var checkpoint = new CheckpointStore(folder, alone).OpenNewest(warnings.Add)!;

            Assert.Equal((2 - warnings.Count, Setting), (checkpoint.Manifest.Step, checkpoint.Manifest.Discretization));
            AssertHolds(checkpoint, fields);
            noticed += warnings.Count;
            File.WriteAllBytes(file, whole);
        }

        Assert.InRange(noticed, 0.9 * Trials, Trials);
    }

    [Fact]
    public void AManifestThatLiesUnderATrueChecksumGivesAResultOrAClearError()
    {
        var fields = WriteTwo();
        byte[] content = Content();
        for (int trial = 0; trial < Trials; trial++)
        {
            Sign(Mutate(content));
            var thrown = Record.Exception(() => new CheckpointStore(folder, alone).OpenNewest(_ => { })!.Fill(alone, [.. fields.Select(Blank)]));
            Assert.True(thrown is null or InputException, thrown?.ToString());
        }
    }

    [Fact]
    public void ALaterFormatIsRefusedAndNotPassedOver()
    {
        WriteTwo();
        Sign(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Content()).Replace("\"format\":2", "\"format\":3")));
        Assert.Contains("has format 3", Assert.Throws<InputException>(() => new CheckpointStore(folder, alone).OpenNewest(Assert.Fail)).Message);
    }

    private static StateField Blank(StateField field) => field with { CellIds = [.. field.CellIds.Reverse()], Values = new double[field.Values.Length] };

    private void AssertHolds(Checkpoint checkpoint, StateField[] fields)
    {
        var read = Array.ConvertAll(fields, Blank);
        checkpoint.Fill(alone, read);
        foreach (var (written, filled) in fields.Zip(read).Where(pair => pair.First.Width > 0))
            Assert.Equal(written.Values.Chunk(written.Width).Reverse().SelectMany(cell => cell).Select(BitConverter.DoubleToInt64Bits), filled.Values.Select(BitConverter.DoubleToInt64Bits));
    }

    private T Draw<T>(Gen<T> generator) => generator.Generate(random, null, out _);

    private StateField[] WriteTwo()
    {
        StateField[] fields = [new("u", 2, [4, 1, 8], [1, 2, 3, 4, 5, 6]), new("flux", 1, [0, 2], [-1, 0.5])];
        var store = new CheckpointStore(folder, alone);
        for (int step = 1; step <= 2; step++) store.Write(new Manifest(step, Setting, [0.25], [], []), fields);
        return fields;
    }

    private byte[] Mutate(byte[] whole)
    {
        int place = Draw(Gen.Int[0, whole.Length - 1]), end = Math.Min(whole.Length, place + Draw(Gen.Int[1, 8]));
        return Draw(Gen.Int[0, 4]) switch
        {
            0 => whole[..place],
            1 => [.. whole[..place], (byte)(whole[place] ^ (1 << Draw(Gen.Int[0, 7]))), .. whole[(place + 1)..]],
            2 => [.. whole[..place], .. whole[end..]],
            3 => [.. whole[..place], .. Draw(Gen.Byte.Array[1, 8]), .. whole[end..]],
            _ => [.. whole[..place], .. Encoding.UTF8.GetBytes(Insertions[Draw(Gen.Int[0, Insertions.Length - 1])]), .. whole[place..]],
        };
    }

    private byte[] Content() => Encoding.UTF8.GetBytes(System.Text.Json.JsonElement.Parse(File.ReadAllText(Path.Combine(Newest, "manifest.json"))).GetProperty("content").GetRawText());

    private void Sign(byte[] content) =>
        File.WriteAllBytes(Path.Combine(Newest, "manifest.json"), [.. Encoding.UTF8.GetBytes($"{{\"checksum\":\"{XxHash3.HashToUInt64(content):x16}\",\"content\":"), .. content, (byte)'}']);
}
