using System.IO.Compression;

namespace VppWorker.Formats.Files;

/// <summary>Writes a file that the user named, gzipped if its name ends in .gz; "-" is standard output.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before any long work, a path that cannot be written or that would overwrite an input.</summary>
    public static void Check(string path, params ReadOnlySpan<string> inputs)
    {
        if (path == "-")
            return;
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException($"{path}: this is a folder; name a file to write.");

        string full = Path.GetFullPath(path);
        if (!Directory.Exists(Path.GetDirectoryName(full)))
            throw new InputException($"{path}: there is no folder {Path.GetDirectoryName(path)} to write it in.");
        foreach (string input in inputs)
        {
            if (input.Length > 0 && Path.GetFullPath(input) == full)
                throw new InputException($"{path}: this command already uses that file; write to another.");
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        using Stream file = path == "-" ? new BufferedStream(Console.OpenStandardOutput(), 1 << 16) : Create(path);
        using Stream? zipped = path.EndsWith(
            ".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionLevel.Optimal) : null;
        write(zipped ?? file);
    }

    /// <summary>Writes beside the path and then renames, so that a process that has the old file mapped goes on reading that.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        string draft = $"{path}.{Guid.NewGuid():N}.part";
        try
        {
            Write(draft, write);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static FileStream Create(string path)
    {
        Check(path);
        try
        {
            return new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, 1 << 16);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{path}: no permission to write it.", error);
        }
    }
}
