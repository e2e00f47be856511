using VppWorker.Formats.Networks;
using VppWorker.Formats.Tests.Files;
using static System.FormattableString;

namespace VppWorker.Formats.Tests.Networks;

public sealed class GeoJsonTests
{
    internal const string Overpass = """
        {"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"highway": "primary", "oneway": "yes", "maxheight": "4.5"},
         "geometry": {"type": "LineString", "coordinates": [[8, 50], [8.005, 50], [8.01, 50, 120], [8.02, 50]]}},
        {"geometry": {"coordinates": [[[8.01, 50], [8.01, 50.01]]], "type": "MultiLineString"}, "properties": {"tags": {"highway": "service"}}},
        {"type": "Feature", "properties": {"railway": "rail"}, "geometry": {"type": "LineString", "coordinates": [[8, 50], [8.01, 50.01]]}},
        {"type": "Feature", "properties": {"highway": "stop"}, "geometry": {"type": "Point", "coordinates": [8.005, 50]}},
        {"type": "Feature", "properties": null, "geometry": null}
        ]}
        """;

    private const string Line = "[[8, 50], [8.01, 50]]";

    [Fact]
    public void Lines_join_at_shared_vertices()
    {
        NetworkImport import = Inputs.Network(Overpass);

        Assert.Equal("N50.01E8.01>N50E8.01 N50E8.01>N50.01E8.01 N50E8.01>N50E8.02 N50E8>N50E8.01", import.Edges());
        Assert.Equal([1, 2], import.Report.Dropped.Values);
    }

    [Fact]
    public void A_barrier_point_cuts_its_line() =>
        Assert.DoesNotContain("N50E8>", Inputs.Network(Overpass.Replace("\"highway\": \"stop\"", "\"barrier\": \"bollard\"")).Edges());

    [Theory]
    [InlineData("""{"fclass": "primary", "oneway": "F", "maxspeed": 0}""", "N50E8>N50E8.01")]
    [InlineData("""{"fclass": "primary", "oneway": "T"}""", "N50E8.01>N50E8")]
    [InlineData("""{"FCLASS": "motorway", "ONEWAY": "B"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"highway": "primary", "waterway": null, "other_tags": "\"lanes\"=>\"2\",\"oneway\"=>\"-1\""}""", "N50E8.01>N50E8")]
    [InlineData("""{"u": 17, "v": 42, "highway": ["primary", "trunk"], "oneway": true}""", "17>42")]
    [InlineData("""{"type": "Interstate", "route": "I-80"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"capacity": 1800, "power": 4, "access": "restricted", "name": "Ferry Road"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"DIR_TRAVEL": "T"}""", "N50E8.01>N50E8")]
    [InlineData("""{"TrafDir": "W"}""", "N50E8>N50E8.01")]
    [InlineData("""{"TrafDir": "T"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"Direction": "FT"}""", "N50E8>N50E8.01")]
    [InlineData("""{"Direction": "N"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"direction": 1}""", "N50E8>N50E8.01")]
    [InlineData("""{"direction": "-1", "highway": "primary"}""", "N50E8.01>N50E8")]
    [InlineData("""{"direction": 0}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"direction": "forward", "highway": "primary"}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"DIR": -1}""", "N50E8.01>N50E8")]
    [InlineData("""{"cost": 5, "reverse_cost": -1}""", "N50E8>N50E8.01")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"heading": "forward"}}]}""", "N50E8.01>N50E8")]
    [InlineData("""{"access_restrictions": "[{\"access_type\": \"denied\", \"when\": {\"heading\": \"forward\"}}]"}""", "N50E8.01>N50E8")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"mode": ["foot"]}}]}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"during": "Su"}}]}""", "N50E8.01>N50E8 N50E8>N50E8.01")]
    public void Each_tools_attributes_are_understood(string properties, string expected) =>
        Assert.Equal(expected, Inputs.Network(Feature(Line, properties)).Edges());

    [Theory]
    [InlineData("""{"fclass": "track_grade2"}""")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"during": "00:00-24:00"}}]}""")]
    [InlineData("""{"featurecla": "Ferry", "type": "Ferry Route"}""")]
    [InlineData("""{"MTFCC": "S1710"}""")]
    [InlineData("""{"ROAD_TYPE": "Bike Path"}""")]
    [InlineData("""{"subtype": "rail", "class": "standard_gauge"}""")]
    [InlineData("""{"@id": "way/1", "power": "cable"}""")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"mode": ["hgv"]}}]}""")]
    [InlineData("""
        {"access_restrictions": [{"access_type": "denied",
         "when": {"vehicle": [{"dimension": "weight", "comparison": "greater_than", "value": 7.5, "unit": "t"}]}}]}
        """)]
    [InlineData("""{"highway": "primary", "other_tags": "\"maxheight\"=>\"12'6\\\"\""}""")]
    public void A_file_with_nothing_to_drive_on_says_what_was_dropped(string properties) =>
        Assert.Contains("dropped: 1 lines", Inputs.Refusal(() => Inputs.Network(Feature(Line, properties))));

    [Theory]
    [InlineData("[{0}, {1}]")]
    [InlineData("{0}\n{1}\n")]
    [InlineData("\x1E{0}\n\x1E{1}\n")]
    public void Lists_and_sequences_of_features_are_read(string layout) =>
        Assert.Equal(
            3, Inputs.Network(layout.Replace("{0}", Feature(Line)).Replace("{1}", Feature("[[8.01, 50], [8.02, 50]]"))).Network.NodeCount);

    [Fact]
    public void The_report_says_which_properties_were_used_and_which_ignored()
    {
        const string Properties = """{"DIR_TRAVEL": "F", "speed_mph": 30, "NO_TRUCKS": "Y", "access": "full", "names": {"en": "A"}}""";

        NetworkImport import = Inputs.Network(Feature(Line, Properties));

        Assert.Equal(["dir_travel", "speed_mph"], import.Report.Fields.Used);
        Assert.Equal(["no_trucks", "access", "names.*"], import.Report.Fields.Ignored);
    }

    [Theory]
    [InlineData("""{"DIR_TRAVEL": "X"}""", "such as 'dir_travel=X'")]
    [InlineData("""{"direction": 2}""", "such as 'direction=2'")]
    [InlineData("""{"access_restrictions": [{"access_type": "denied", "when": {"during": "Su"}}]}""", "a ban for some hours")]
    public void What_cannot_be_obeyed_is_counted(string properties, string expected) =>
        Assert.Contains(expected, Assert.Single(Inputs.Network(Feature(Line, properties)).Report.Warnings));

    [Fact]
    public void Overtures_speed_limits_are_read()
    {
        string line = Feature(Line, """{"class": "primary", "speed_limits": [{"max_speed": {"value": 36, "unit": "km/h"}}]}""");

        Assert.All(Inputs.Network(line).Roads(), road => Assert.Equal(road.LengthMetres / 10, road.DurationSeconds, 0.01));
    }

    [Fact]
    public void A_preset_leaves_a_map_without_classes_open_to_platoons()
    {
        NetworkImport import = Inputs.Network(Feature(Line), new() { PlatoonsOnMainRoads = true });

        Assert.DoesNotContain(import.Roads(), road => road.ClosedToPlatoons);
        Assert.DoesNotContain("preset", import.ReportText());
    }

    [Fact]
    public void A_road_drawn_once_for_each_direction_keeps_its_shape_out_of_the_nodes() =>
        Assert.Equal(
            2,
            Inputs.Network(Feature("[[8, 50], [8.01, 50], [8.02, 50]]") + Feature("[[8.02, 50], [8.01, 50], [8, 50]]")).Network.NodeCount);

    [Fact]
    public void Lines_cut_at_the_antimeridian_meet_there()
    {
        NetworkImport import = Inputs.Network(Feature("[[179.99, 0], [180, 0]]") + Feature("[[-180, 0], [-179.99, 0]]"));

        Assert.Equal(3, import.Network.NodeCount);
        Assert.All(import.Roads(), road => Assert.Equal(1112, road.LengthMetres, 0));
    }

    [Fact]
    public void A_coarse_line_gets_nodes_along_it()
    {
        NetworkImport import = Inputs.Network(Feature("[[8, 50], [8, 50.1]]"));

        Assert.Equal(8, import.Network.EdgeCount);
        Assert.All(import.Roads(), road => Assert.Equal(2780, road.LengthMetres, 0));
    }

    [Fact]
    public void A_map_that_has_fallen_apart_is_joined_and_says_so()
    {
        string sketch = Sketch(lines: 12, gapDegrees: 0.0009);

        ImportReport joined = Inputs.Network(sketch).Report, apart = Inputs.Network(sketch, new() { JoinDistance = 0 }).Report;

        Assert.Empty(joined.Warnings);
        Assert.Contains("joined 11 loose ends to a line within 506 m (median gap 100 m", joined.Notices[^1]);
        Assert.Contains("12 pieces", Assert.Single(apart.Warnings));
    }

    [Fact]
    public void A_few_islands_stay_islands() =>
        Assert.Contains("3 pieces", Inputs.Network(Sketch(lines: 3, gapDegrees: 0.0009)).Report.Warnings[0]);

    [Fact]
    public void An_end_that_touches_a_line_joins_it_but_a_crossing_does_not()
    {
        Assert.Contains("N50E8.005>N50.01E8.005", Inputs.Network(Feature(Line) + Feature("[[8.005, 50], [8.005, 50.01]]")).Edges());
        Assert.Single(Inputs.Network(Feature(Line) + Feature("[[8.005, 49.99], [8.005, 50.01]]")).Report.Warnings);
    }

    [Fact]
    public void Features_may_be_larger_than_the_buffer()
    {
        string points = string.Join(", ", Enumerable.Range(0, 20_001).Select(i => Invariant($"[8, {50 + (i / 1e6)}]")));

        NetworkImport import = Inputs.Network($$"""{"features": [{{Feature($"[{points}]")}}, {{Feature(Line)}}]}""");

        Assert.Equal(2 * (2223.9 + 714.7), import.Roads().Sum(road => road.LengthMetres), 0.5);
    }

    [Theory]
    [InlineData(
        "[[480000, 5500000], [481000, 5500000]]",
        "feature 1: (480000, 5500000) is not a longitude and a latitude: these look like projected")]
    [InlineData("[[35.6, 139.7], [35.7, 139.7]]", "swapped")]
    [InlineData("[[8, 50], [8]]", "is not a point")]
    [InlineData("[[8, 50], \n[8, 51]", "line 2: the JSON is damaged")]
    public void Bad_coordinates_are_named(string coordinates, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Inputs.Network(Feature(coordinates))));

    /// <summary>Lines of about a kilometre, one after the other, with a gap between each two.</summary>
    internal static string Sketch(int lines, double gapDegrees) => string.Concat(
        Enumerable.Range(
            0, lines).Select(i => Feature(Invariant($"[[8, {50 + (i / 100.0):0.####}], [8, {50.01 + (i / 100.0) - gapDegrees:0.####}]]"))));

    private static string Feature(string coordinates, string properties = "{}") =>
        $$"""{"type": "Feature", "properties": {{properties}}, "geometry": {"type": "LineString", "coordinates": {{coordinates}} } }""";
}
