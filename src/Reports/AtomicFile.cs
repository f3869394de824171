namespace SplitLsq.Reports;

/// <summary>Replaces a file in one step, so that a reader, or a job that is killed, never leaves or sees half of it.</summary>
internal static class AtomicFile
{
    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        string draft = path + ".tmp";
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }
}
