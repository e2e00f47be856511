using System.Security.Cryptography;
using System.Text;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.Prepared;
using VppWorker.Persistence.Networks;
using VppWorker.Solver.Networks;

namespace VppWorker.Worker.Planning;

/// <summary>Keeps prepared networks on disk. Processes may share the folder, and it may be emptied at any time.</summary>
internal sealed class NetworkFolder(string root) : INetworkFiles
{
    /// <summary>Published trips still drive on the version before the latest.</summary>
    private const int VersionsKept = 2;

    public RoadNetwork Open(string name, Guid fileId, Action<Stream> fetch, CancellationToken cancellation)
    {
        // A name may hold characters that a folder's may not.
        string folder = Path.Combine(root, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..16]);
        string path = Path.Combine(folder, $"{fileId:N}{PreparedNetwork.Extension}");
        try
        {
            return Read();
        }
        catch (InputException)
        {
            // The copy is missing or damaged.
        }

        Directory.CreateDirectory(folder);
        MakeRoom(new DirectoryInfo(folder), path);
        OutputFile.Replace(path, fetch);
        return Read();

        RoadNetwork Read() => NetworkFile.Read(path, new NetworkReadOptions(), cancellation).Network;
    }

    /// <summary>Deletes the older versions, and what a killed process left half written.</summary>
    private static void MakeRoom(DirectoryInfo folder, string path)
    {
        IEnumerable<FileInfo> older = folder.GetFiles($"*{PreparedNetwork.Extension}").Where(file => file.Name != Path.GetFileName(path))
            .OrderByDescending(file => file.LastWriteTimeUtc).Skip(VersionsKept - 1);
        IEnumerable<FileInfo> abandoned = folder.GetFiles("*.part").Where(file => file.LastWriteTimeUtc < DateTime.UtcNow.AddMinutes(-10));
        foreach (FileInfo file in older.Concat(abandoned))
        {
            try
            {
                file.Delete();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Windows keeps a file that is mapped. A later fetch deletes it.
            }
        }
    }
}
