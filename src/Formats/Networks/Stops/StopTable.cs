using System.Text;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.GeoJson;
using VppWorker.Formats.Networks.Osm;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>A stop that a file gives: as a node, as a place, or as both, when the node counts.</summary>
internal sealed record StopRow(int Line, string? Node, Position? Place, string? Name)
{
    /// <summary>A feature's properties, which may close it to the vehicle.</summary>
    public Tags? Tags { get; init; }
}

/// <summary>The file of <c>--stops</c>. A bad row is counted and left out, since public lists always have some.</summary>
internal sealed class StopTable
{
    public const string NameNames = "name stop_name stop title label";

    private static readonly string[] NameKeys = [.. NameNames.Split(' ').Select(HeaderName.Key)];

    /// <summary>How a column of names ends if it is not called one, as in nhs_rest_stop.</summary>
    private static readonly string[] NameEndings = ["reststop", "restarea", "truckstop", "facility", "site"];

    /// <summary>These have names too, but not the stop's.</summary>
    private static readonly string[] OtherNamed = ["state", "county", "country", "city", "town", "road", "route", "highway", "street"];

    public List<StopRow> Rows { get; } = [];

    /// <summary>The place and cause of each row that cannot be read.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>True if the places are longitudes and latitudes; otherwise they are in the network's own coordinates.</summary>
    public required bool AreDegrees { get; init; }

    /// <summary>What the file's format calls a row.</summary>
    public required string RowNoun { get; init; }

    public FieldTally Fields { get; } = new();

    public List<string> Notices { get; } = [];

    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    public static StopTable Read(string path, Encoding? encoding, CancellationToken cancellation = default) =>
        InputFile.Read(path, FileLimits.StopBytes, file => Read(file, encoding), cancellation);

    /// <summary>Which of some columns or properties, each as its <see cref="HeaderName.Key"/>, holds the stop's name; or -1.</summary>
    public static int NameAmong(string[] keys) =>
        NameKeys.Select(name => Array.IndexOf(keys, name)).FirstOrDefault(index => index >= 0, Array.FindIndex(keys, SeemsName));

    private static StopTable Read(InputFile file, Encoding? encoding)
    {
        var text = new InputText(file, encoding);
        if (text.Head is ['<', ..] || OsmPbfSource.Matches(file.Head))
            throw new InputException("stops are a table or GeoJSON; convert this with: ogr2ogr -t_srs EPSG:4326 stops.geojson FILE");

        StopTable stops = GeoJsonFeatures.MayBe(text.Head) ? StopFeatures.Read(text) : StopRows.Read(text);
        if (stops is { Rows: [], Faults: [string fault, ..] })
            throw new InputException($"no {stops.RowNoun} can be read; {fault}.");
        stops.Notices.AddRange(text.Notices("the file of stops", "--network-encoding"));
        return stops.Rows.Count > 0 ? stops : throw CsvTable.Lacking("there are no stops under the header.");
    }

    private static bool SeemsName(string key) => key.EndsWith("name", StringComparison.Ordinal)
        ? !OtherNamed.Any(other => key.StartsWith(other, StringComparison.Ordinal))
        : NameEndings.Any(ending => key.EndsWith(ending, StringComparison.Ordinal));
}
