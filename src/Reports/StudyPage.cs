using SplitLsq.Reports.Pages;

namespace SplitLsq.Reports;

/// <summary>
/// The self-contained page of a study, made of <see cref="Heading"/>, <see cref="Note"/>, <see cref="Table"/>,
/// <see cref="LineChart"/> and <see cref="StackedBars"/>. Charts that follow one another stand side by side.
/// </summary>
internal static class StudyPage
{
    public static void Write(string path, string title, IEnumerable<Block> blocks) => Page.Write(path, "study", title, blocks, []);
}
