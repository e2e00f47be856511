using System.Text;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Tests.Networks;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tests.Files;

/// <summary>Whatever a file holds, a reader gives a result or one line that says what is wrong.</summary>
public sealed class MutationTests
{
    private const int Rounds = 500;
    private const int TimeoutMilliseconds = 240_000;

    private const string TripTable = """
        Week 2
        Trip ID;Origin Lon;Origin Lat;dest_node;date;Departure;Deadline;Vehicle
        a;8,5;50,1;x;13.01.2030;06:00;2030-01-13T09:00:00.5+01:00;v
        "b;c";8.5;-50;y;;1/13/30 6:05 PM;Mon, 14 Jan 2030 06:00:00 GMT;
        ;8;50;z;;47490.25;1894000000;
        d;8;50;z;;2030-03-31 02:30;20300401T060000Z;
        """;

    private const string FreightTable = """
        ID;From;To;Date;Time;Deadline;Driven since break;on_duty_h;Can lead;Fleet
        x;53°33′00″N 9°59′24″E;B;47490;0600;0.125;2:30;7,5;yes;north
        x;"50.1, 8.0";POINT (8 50.2);2030-03-30;220000;04:00;1h 5min;;0;
        x;a;c;;2030-01-07 06:00;18:00;0;0;;
        """;

    private const string StopList = "name;node;lat;lon\n=Heide;b;;\n\"Moor; Ost\";;50°12'N;8,001\nFar;;10;10\n";

    private const string Overture = """
        {"properties": {"class": "primary", "DIR": 0, "speed_limits": [{"max_speed": {"value": 30, "unit": "mph"}}],
         "access_restrictions": [{"access_type": "denied", "when": {"heading": "backward", "mode": ["hgv"],
          "vehicle": [{"dimension": "height", "comparison": "greater_than", "value": 3, "unit": "m"}]}}]},
         "geometry": {"type": "LineString", "coordinates": [[8, 50], [8, 50.02]]}}
        {"properties": {"highway": "rest_area"},
         "geometry": {"type": "MultiPolygon", "coordinates": [[[[8.0002, 50.009], [8.001, 50.01], [8.0002, 50.011], [8.0002, 50.009]]]]}}
        """;

    private const string Batch = """
        {"sentAt": "2030-01-07 05:00", "trips": [{"tripId": 1, "origin": {"lon": 8, "lat": 50}, "destination": {"node": "b"},
         "earliestDeparture": "07.01.2030 06:00", "latestArrival": "2030-01-07T09:00:00Z"}], "cancel": ["z"]}
        """;

    private static readonly LocalZone? Berlin = LocalZone.Find("Europe/Berlin");
    private static readonly RoadNetwork Roads = Inputs.Network(StopTests.Line).Network;

    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ";", "\n", "\r", "\t", "\0", " ", "-", ".", ":", "(", ")", "[", "]", "{", "}", "<", ">", "/", "@", "\\",
        "\\ud800", "&#0;", "&#xD800;",
        "0", "9", "99", "0000", "1e308", "1e999", "-1", "NaN", "null", "[]", "{}", "99999999999999999999", "ü", "\uFEFF", "٣", "🚚",
    ];

    [Theory(Timeout = TimeoutMilliseconds)]
    [InlineData("edge list")]
    [InlineData("OSM XML")]
    [InlineData("OSM XML with stops")]
    [InlineData("OSM XML with turns")]
    [InlineData("OSM PBF with turns")]
    [InlineData("edge list with turns")]
    [InlineData("Overture with stops")]
    [InlineData("OSM PBF")]
    [InlineData("GraphML")]
    [InlineData("GeoJSON")]
    [InlineData("GeoJSON with gaps")]
    [InlineData("gzip")]
    public Task A_mutated_network_is_refused_or_survives_conversion(string format)
    {
        byte[] original = format switch
        {
            "edge list" => Encoding.UTF8.GetBytes(EdgeListTests.Full),
            "OSM XML" => Encoding.UTF8.GetBytes(OsmTests.Town),
            "OSM XML with stops" => Encoding.UTF8.GetBytes(StopTests.Motorway),
            "OSM XML with turns" => Encoding.UTF8.GetBytes(TurnTests.Restricted),
            "OSM PBF with turns" => OsmTests.ToPbf(TurnTests.Restricted, compress: false),
            "edge list with turns" => Encoding.UTF8.GetBytes(Inputs.Network(TurnTests.Restricted).EdgeList()),
            "Overture with stops" => Encoding.UTF8.GetBytes(Overture),
            "OSM PBF" => OsmTests.ToPbf(OsmTests.Town, compress: false),
            "GraphML" => Encoding.UTF8.GetBytes(GraphMlTests.Recent),
            "GeoJSON" => Encoding.UTF8.GetBytes(GeoJsonTests.Overpass),
            "GeoJSON with gaps" => Encoding.UTF8.GetBytes(GeoJsonTests.Sketch(lines: 4, gapDegrees: 0.0004)),
            _ => Inputs.Gzip(Encoding.UTF8.GetBytes(EdgeListTests.Full)),
        };
        var options = new NetworkReadOptions { JoinDistance = 100 };
        return MutateAsync(original, content => CheckConversion(Inputs.Network(content, options)), TestContext.Current.CancellationToken);
    }

    [Fact(Timeout = TimeoutMilliseconds)]
    public Task Mutated_stops_are_refused_or_survive_conversion() => MutateAsync(
        Encoding.UTF8.GetBytes(StopList),
        content => CheckConversion(Inputs.Network(StopTests.Line, new() { Stops = Inputs.Stops(content) })),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = TimeoutMilliseconds)]
    public Task Mutated_links_are_refused_or_survive_conversion() => MutateAsync(
        Encoding.UTF8.GetBytes(ForeignEdgeListTests.GmnsLinks),
        content => CheckConversion(Inputs.Network(content, new() { Nodes = Inputs.Nodes(ForeignEdgeListTests.GmnsNodes) })),
        TestContext.Current.CancellationToken);

    [Fact(Timeout = TimeoutMilliseconds)]
    public Task Mutated_nodes_are_refused_or_survive_conversion() => MutateAsync(
        Encoding.UTF8.GetBytes(ForeignEdgeListTests.GmnsNodes),
        content => CheckConversion(Inputs.Network(ForeignEdgeListTests.GmnsLinks, new() { Nodes = Inputs.Nodes(content) })),
        TestContext.Current.CancellationToken);

    [Theory(Timeout = TimeoutMilliseconds)]
    [InlineData(TripTable)]
    [InlineData(FreightTable)]
    [InlineData(Batch)]
    public Task A_mutated_trip_file_is_refused_or_read(string original) =>
        MutateAsync(Encoding.UTF8.GetBytes(original), CheckTrips, TestContext.Current.CancellationToken);

    [Fact(Timeout = TimeoutMilliseconds)]
    public Task A_mutated_table_of_windows_is_refused_or_read() => MutateAsync(
        Encoding.UTF8.GetBytes("""
            from,to,Ship Date,Ship Time (UTC+1),Delivery Date,Delivery Window,truck,extended_days_left
            a,b,2030-01-07,8-10 am,2030-01-08,22:00 to 02:00,TBD,1
            a,b,7.1.2030,1899-12-30 08:00,,2030-01-09 08:00-10:00,T1,2
            """),
        CheckTrips,
        TestContext.Current.CancellationToken);

    [Fact(Timeout = TimeoutMilliseconds)]
    public Task A_mutated_workbook_is_refused_or_read() =>
        MutateAsync(Workbooks.Of(("Trips", WorkbookTests.Trips)), CheckTrips, TestContext.Current.CancellationToken);

    /// <summary>Damage to the archive seldom gets past its decoder, so the sheet is also damaged before it is zipped.</summary>
    [Fact(Timeout = TimeoutMilliseconds)]
    public Task A_workbook_with_a_mutated_sheet_is_refused_or_read() => MutateAsync(
        Encoding.UTF8.GetBytes(WorkbookTests.Trips),
        rows => CheckTrips(Workbooks.Zip(("Trips", rows))),
        TestContext.Current.CancellationToken);

    private static Action CheckConversion(NetworkImport import)
    {
        string converted = import.EdgeList();
        return () =>
        {
            Assert.Equal(converted, Inputs.Network(converted).EdgeList());
            Assert.DoesNotContain(string.Concat(import.Report.Lines()), char.IsControl);
        };
    }

    private static Action CheckTrips(byte[] content)
    {
        var options = new TripReadOptions { TimeZone = Berlin };
        TripTable table = Inputs.Trips(content, options).WithDepartures(DateTimeOffset.UnixEpoch).MatchedTo(Roads);
        return () =>
        {
            Assert.All(table.Trips, trip => Assert.InRange(trip.Id.Length, 1, 200));
            Assert.DoesNotContain(string.Concat(table.ReportLines()), char.IsControl);
        };
    }

    private static Task MutateAsync(byte[] original, Func<byte[], Action> read, CancellationToken cancellation) =>
        Task.Run(() => Mutate(original, read), cancellation);

    /// <summary>Reading may refuse; the check that it returns must hold.</summary>
    private static void Mutate(byte[] original, Func<byte[], Action> read)
    {
        read(original)();
        for (int seed = 0; seed < Rounds; seed++)
        {
            byte[] content = Mutated(original, new Random(seed));
            Action? check = null;
            Exception? error = Record.Exception(() => (check = read(content))());
            if (error is InputException && check is null)
                Assert.DoesNotContain(error.Message, char.IsControl);
            else if (error is not null)
                Assert.Fail($"Seed {seed}: {error}\n{Encoding.UTF8.GetString(content)}");
        }
    }

    private static byte[] Mutated(byte[] content, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && content.Length > 0; edits--)
        {
            int at = random.Next(content.Length), end = Math.Min(content.Length, at + random.Next(1, 12));
            byte[] splinter = Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);
            content = random.Next(12) switch
            {
                0 => content[..at],
                1 or 2 => [.. content[..at], .. content[end..]],
                3 => [.. content[..end], .. content[at..]],
                4 or 5 => [.. content[..at], (byte)random.Next(256), .. content[(at + 1)..]],
                6 or 7 or 8 => [.. content[..at], .. splinter, .. content[(at + 1)..]],
                _ => [.. content[..at], .. splinter, .. content[at..]],
            };
        }

        return content;
    }
}
