using SplitLsq.Cases;
using SplitLsq.Input;
using SplitLsq.Parallel;
using SplitLsq.Runs;

namespace SplitLsq.Unit.Cases;

/// <summary>A scratch folder, with cases that are bound to the real files in it.</summary>
internal sealed class CaseFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("splitlsq-test-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    /// <param name="text">A case without [time].</param>
    public RunPlan Plan(string text) => RunPlan.Make(
        CaseDocument.Parse("time = { end = 1, steps = 1 }\n" + text, "case.toml", folder.FullName), Communicator.Alone(), 1, new());

    public string Refusal(string text) => Assert.Single(Assert.Throws<InputException>(() => Plan(text)).Errors);

    public void Dispose() => folder.Delete(recursive: true);
}
