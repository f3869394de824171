using System.Text.RegularExpressions;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Systems;

public sealed partial class SeamTests
{
    [Fact]
    public void OnlyThePlatformProjectKnowsTheSystem()
    {
        var projects = Directory.GetFiles(Checkout.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => SystemCall().IsMatch(File.ReadAllText(file)))
            .Select(file => Path.GetRelativePath(Checkout.Root, file).Split(Path.DirectorySeparatorChar)[1]);
        Assert.Equal(["Platform"], projects.Distinct());
    }

    [GeneratedRegex(@"\[(Library|Dll)Import|OperatingSystem\.Is|""/proc/|flushToDisk")]
    private static partial Regex SystemCall();
}
