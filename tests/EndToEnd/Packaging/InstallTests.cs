using System.IO.Compression;
using System.Xml.Linq;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Packaging;

/// <summary>What 'make install' and 'make pack' leave of a clone of the last commit, once that clone is gone.</summary>
public sealed class Installation : IDisposable
{
    public Installation()
    {
        Sandbox.Write("plate.toml", Plate.Case);
        foreach (string name in new[] { "MAKEFLAGS", "MAKELEVEL", "MSBuildExtensionsPath", "MSBuildSDKsPath" }) Sandbox.Environment[name] = null;
        Sandbox.Execute("git", "clone", "--quiet", "--depth", "1", $"file://{Checkout.Root}", "clone").Expect(0);
        Sandbox.Execute("make", "-C", "clone", "install", "pack", $"PREFIX={Sandbox.PathOf("my prefix")}", "BUILD_FLAGS=-p:RunAnalyzers=false").Expect(0);
        Sandbox.Execute("make", "-C", "clone", "install", "NATIVE=false", $"PREFIX={Sandbox.PathOf("on-runtime")}", "BUILD_FLAGS=-p:RunAnalyzers=false").Expect(0);
        Directory.CreateDirectory(Sandbox.PathOf("artifacts"));
        Directory.Move(Sandbox.PathOf("clone/artifacts/packages"), Sandbox.PathOf("artifacts/packages"));
        Directory.Delete(Sandbox.PathOf("clone"), recursive: true);

        // The packages are unpacked here, so that an older build of the same version cannot stand in for them.
        string cache = Sandbox.Execute("dotnet", "nuget", "locals", "global-packages", "--list").Expect(0).Output.Split(": ", 2)[1].Trim();
        Sandbox.Environment["NUGET_PACKAGES"] = Sandbox.PathOf("cache");
        Sandbox.Write("nuget.config", $"""
            <configuration>
              <packageSources><clear /><add key="packed" value="artifacts/packages" /><add key="others" value="{cache}" /></packageSources>
              <packageSourceMapping>
                <packageSource key="packed"><package pattern="SplitLsq*" /></packageSource>
                <packageSource key="others"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
    }

    internal Sandbox Sandbox { get; } = new() { TimeLimit = TimeSpan.FromMinutes(10) };

    public void Dispose() => Sandbox.Dispose();
}

public sealed class InstallTests(Installation installation) : IClassFixture<Installation>
{
    private readonly Sandbox sandbox = installation.Sandbox;

    [Fact]
    public void TheInstalledProgramSolvesOnTwoRanks() => AssertSolves("my prefix/bin/splitlsq", "installed.out");

    [Fact]
    public void TheBuildThatNeedsNoLinkerSolvesOnTwoRanks()
    {
        Assert.True(File.Exists(sandbox.PathOf("on-runtime/lib/splitlsq/SplitLsq.Cli.runtimeconfig.json")));
        AssertSolves("on-runtime/bin/splitlsq", "on-runtime.out");
    }

    [Fact]
    public void TheToolSolvesOnTwoRanks()
    {
        sandbox.Execute("dotnet", "tool", "install", "SplitLsq.Tool", "--tool-path", "tools").Expect(0);
        AssertSolves("tools/splitlsq", "tool.out");
    }

    [Fact]
    public void AProjectThatReferencesOnlyThePackageSolvesOnTwoRanks()
    {
        sandbox.CopyIn("examples/library", "examples/library");
        sandbox.Execute("dotnet", "build", "examples/library", "--output", "plate", "-nodeReuse:false").Expect(0);

        string output = sandbox.Execute(Sandbox.Launcher(Mpi.Mpich), "-n", "2", "plate/Plate").Expect(0).Output;

        Assert.Matches(@"^Steady after \d\d of 500 steps, on 2 ranks.\nAt the centre, u = 0.415 and the flux is 1.443.\n$", output);
    }

    [Fact]
    public void TheLibraryCarriesItsDocsAndSymbolsAndNamesEveryPackageThatItUses()
    {
        using var package = ZipFile.OpenRead(Directory.GetFiles(sandbox.PathOf("artifacts/packages"), "SplitLsq.*.nupkg").Single(path => !path.Contains(".Tool.")));
        using var symbols = ZipFile.OpenRead(Directory.GetFiles(sandbox.PathOf("artifacts/packages"), "*.snupkg").Single());
        string[] Names(ZipArchive archive, string extension) =>
            [.. archive.Entries.Where(entry => Path.GetExtension(entry.Name) == extension).Select(entry => Path.GetFileNameWithoutExtension(entry.Name)).Order()];
        Assert.Contains("SplitLsq", Names(package, ".xml"));
        Assert.Equal(Names(package, ".dll"), Names(symbols, ".pdb"));

        var used = Directory.GetFiles(Checkout.PathOf("src"), "*.csproj", SearchOption.AllDirectories).Where(project => Path.GetFileName(project) != "Cli.csproj")
            .SelectMany(project => XDocument.Load(project).Descendants("PackageReference")).Where(reference => reference.Attribute("PrivateAssets") is null);
        using var manifest = package.GetEntry("SplitLsq.nuspec")!.Open();
        var named = XDocument.Load(manifest).Descendants().Where(element => element.Name.LocalName == "dependency");
        Assert.Equal(used.Select(reference => (string)reference.Attribute("Include")!).Distinct().Order(), named.Select(dependency => (string)dependency.Attribute("id")!).Order());
    }

    private void AssertSolves(string program, string folder)
    {
        sandbox.Execute(sandbox.PathOf(program), "run", "plate.toml", "-n", "2", "--out", folder).Expect(0);
        Assert.Equal(2, sandbox.Open(folder)["ranks.total"]);
        Plate.AssertSame(sandbox.Solve("plate.toml"), sandbox.Open(folder));
    }
}
