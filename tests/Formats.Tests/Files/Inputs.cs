using System.IO.Compression;
using System.Text;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tests.Files;

/// <summary>Reads content through a real file whose name gives nothing away.</summary>
internal static class Inputs
{
    public static NetworkImport Network(string text, NetworkReadOptions? options = null) => Network(Encoding.UTF8.GetBytes(text), options);

    public static NetworkImport Network(byte[] content, NetworkReadOptions? options = null) =>
        ThroughFile(content, path => NetworkFile.Read(path, options ?? new()));

    public static TripTable Trips(string text, TripReadOptions? options = null) => Trips(Encoding.UTF8.GetBytes(text), options);

    public static TripTable Trips(byte[] content, TripReadOptions? options = null) =>
        ThroughFile(content, path => TripFile.Read(path, options ?? new()));

    public static StopTable Stops(string text) => Stops(Encoding.UTF8.GetBytes(text));

    public static StopTable Stops(byte[] content) => ThroughFile(content, path => StopTable.Read(path, null));

    public static NodeTable Nodes(string text) => Nodes(Encoding.UTF8.GetBytes(text));

    public static NodeTable Nodes(byte[] content) => ThroughFile(content, path => NodeTable.Read(path, null));

    /// <summary>The stops as "id=name", sorted and joined by spaces.</summary>
    public static string StopList(this NetworkImport import) => string.Join(
        ' ',
        Enumerable.Range(0, import.Network.NodeCount).Where(import.Network.IsStop)
            .Select(node => $"{import.Network.IdOf(node)}={import.Network.StopNameOf(node)}").Order(StringComparer.Ordinal));

    public static string ReportText(this NetworkImport import) => string.Join('\n', import.Report.Lines());

    public static string Refusal(Func<object> read) => Assert.Throws<InputException>(read).Message;

    public static byte[] Gzip(byte[] content)
    {
        var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Fastest))
            gzip.Write(content);
        return zipped.ToArray();
    }

    /// <summary>The edges as "a>b", sorted and joined by spaces.</summary>
    public static string Edges(this NetworkImport import) =>
        string.Join(
            ' ',
            import.Roads().Select(road => $"{import.Network.IdOf(road.From)}>{import.Network.IdOf(road.To)}")
                .Order(StringComparer.Ordinal));

    public static IEnumerable<Road> Roads(this NetworkImport import) =>
        Enumerable.Range(0, import.Network.EdgeCount).Select(import.Network.RoadAt);

    public static Road Road(this NetworkImport import, string from, string to) => import.Network.RoadsAlong([from, to]).Single();

    public static string EdgeList(this NetworkImport import)
    {
        var file = new MemoryStream();
        EdgeListWriter.Write(file, import.Network);
        return Encoding.UTF8.GetString(file.ToArray());
    }

    private static T ThroughFile<T>(byte[] content, Func<string, T> read)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, content);
            return read(path);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
