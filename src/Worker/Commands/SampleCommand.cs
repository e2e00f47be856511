using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Formats.Files;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp sample</c>: the files of <c>samples/</c>, for someone who has the tool but not the repository.</summary>
internal static class SampleCommand
{
    private static readonly string[] Files = ["network.csv", "trips.csv", "batch.json"];

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder to write to. It is made if it does not exist." };
        var force = new Option<bool>("--force") { Description = "Replaces files of the same names that hold something else." };
        var command = new Command("sample", "Writes German motorways with rest areas, 200 trips and a batch to try.") { folder, force };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder), parsed.GetValue(force)));
        return command.WithExamples(
            "vpp sample demo",
            "vpp plan --network demo/network.csv --trips demo/trips.csv --preset eu --out plan.json --map plan.html");
    }

    private static int Write(string folder, bool force)
    {
        CreateFolder(folder);
        (string Path, byte[] Content)[] files = [.. Files.Select(name => (Path.Combine(folder, name), Read(name)))];
        // A user's own trips may well be called trips.csv, so nothing is written until all three are known to be safe.
        foreach ((string path, byte[] content) in files)
        {
            OutputFile.Check(path);
            if (force || !File.Exists(path) || Holds(path, content))
                continue;
            throw new InputException($"{path}: this file exists and is not the sample. Name another folder, or add --force to replace it.");
        }

        foreach ((string path, byte[] content) in files)
            OutputFile.Write(path, stream => stream.Write(content));
        Terminal.WriteLine($"Wrote {string.Join(", ", Files)} to {folder}. In that folder, try:");
        Terminal.WriteLine("  vpp plan --network network.csv --trips trips.csv --preset eu --out plan.json --map plan.html");
        return ExitCodes.Done;
    }

    private static bool Holds(string path, byte[] content) =>
        new FileInfo(path).Length == content.Length && File.ReadAllBytes(path).SequenceEqual(content);

    private static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{UserText.Quote(folder)}: no folder can be made there. {error.Message}", error);
        }
    }

    private static byte[] Read(string name)
    {
        using Stream resource = typeof(SampleCommand).Assembly.GetManifestResourceStream($"samples/{name}")!;
        byte[] content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
