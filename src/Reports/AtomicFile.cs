using SplitLsq.Platform;

namespace SplitLsq.Reports;

/// <summary>Replaces a file in one step, so that a reader, or a job that is killed, never leaves or sees half of it.</summary>
internal static class AtomicFile
{
    /// <param name="sync">False does not wait for the disk. That suits a file that is written often, and can be made again.</param>
    public static void Write(string path, ReadOnlySpan<byte> content, bool sync = true) =>
        Write(path, content, static (file, bytes) => file.Write(bytes), sync);

    /// <summary>The same for content that is written bit by bit.</summary>
    public static void Write<T>(string path, T content, Action<Stream, T> write, bool sync = true)
        where T : allows ref struct
    {
        string draft = path + ".tmp";
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                write(file, content);
                if (sync) Host.Current.Sync(file);
                else Host.Current.CheckWritten(file);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }
}
