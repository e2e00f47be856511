using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Networks.GeoJson;
using VppWorker.Formats.Networks.GraphMl;
using VppWorker.Formats.Networks.Osm;
using VppWorker.Formats.Networks.Prepared;

namespace VppWorker.Formats.Networks;

/// <summary>Reads any supported network file. The format is told by the content, so a name cannot mislead.</summary>
internal static class NetworkFile
{
    /// <exception cref="InputException">The file cannot be read, or holds no roads.</exception>
    public static NetworkImport Read(string path, NetworkReadOptions options, CancellationToken cancellation = default) =>
        InputFile.Read(path, FileLimits.NetworkBytes, file => Read(file, path, options, cancellation), cancellation);

    private static NetworkImport Read(InputFile file, string path, NetworkReadOptions options, CancellationToken cancellation)
    {
        if (PreparedNetwork.Matches(file.Head))
            return PreparedNetwork.Read(file, options, cancellation);

        var text = new InputText(file, options.Encoding);
        Func<NetworkImport>? readMap = text.Head switch
        {
            _ when OsmPbfSource.Matches(file.Head) => () => OsmReader.Read(new OsmPbfSource(file, options.Progress), options),
            ['<', ..] => () => ReadXml(text, options),
            _ when GeoJsonFeatures.MayBe(text.Head) => () => GeoJsonReader.Read(text, options),
            _ => null,
        };
        if (readMap is null)
            return EdgeListReader.Read(text, path, options);
        return options.Nodes is null ? readMap() : throw new InputException("--nodes goes with an edge list; this file has its own nodes.");
    }

    private static NetworkImport ReadXml(InputText text, NetworkReadOptions options) => XmlFile.Read(text, xml => xml.LocalName) switch
    {
        "osm" => OsmReader.Read(new OsmXmlSource(text), options),
        "graphml" => GraphMlReader.Read(text, options),
        "osmChange" => throw new InputException("this is an OpenStreetMap change file; apply it to a map with: osmium apply-changes"),
        var root => throw new InputException($"this XML starts with {UserText.Quote(root)}; a network is OpenStreetMap or GraphML."),
    };
}
