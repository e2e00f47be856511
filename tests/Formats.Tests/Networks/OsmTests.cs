using System.Text;
using System.Xml.Linq;
using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Tests.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tests.Networks;

public sealed class OsmTests
{
    /// <summary>Ways come before their nodes, and node 404 is clipped off.</summary>
    internal const string Town = """
        <osm version="0.6">
        <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="trunk"/><tag k="maxspeed" v="45 mph"/></way>
        <way id="2"><nd ref="3"/><nd ref="5"/><nd ref="404"/><nd ref="1"/><tag k="highway" v="residential"/><tag k="oneway" v="-1"/></way>
        <way id="3"><nd ref="4"/><nd ref="6"/><nd ref="5"/><tag k="highway" v="service"/><tag k="hgv:conditional" v="destination @ (weight>7.5)"/></way>
        <way id="4"><nd ref="2"/><nd ref="5"/><tag k="highway" v="cycleway"/></way>
        <node id="1" lon="11.00" lat="47.000"/><node id="2" lon="11.01" lat="47.001"/><node id="3" lon="11.02" lat="47.000"/>
        <node id="4" lon="11.03" lat="47.000"/><node id="5" lon="11.02" lat="47.010"/>
        <node id="6" lon="11.03" lat="47.010"><tag k="barrier" v="height_restrictor"/><tag k="maxheight" v="7'6&quot;"/></node>
        </osm>
        """;

    [Fact]
    public void Junctions_become_nodes_and_the_rest_shapes()
    {
        NetworkImport town = Inputs.Network(Town);

        Assert.Equal("1>3 3>1 3>4 4>3 5>3", town.Edges());
        Assert.Equal([new Position(11.01, 47.001)], town.Road("1", "3").Bends.ToArray());
        Assert.Equal(758.35, town.Road("3", "4").LengthMetres, 0.05);
        Assert.Equal(37.70, town.Road("3", "4").DurationSeconds, 0.01);
        Assert.Equal([1, 1, 1], town.Report.Dropped.Values);
    }

    [Fact]
    public void A_car_passes_the_barrier() =>
        Assert.Equal("1>3 3>1 3>4 4>3 4>5 5>3 5>4", Inputs.Network(Town, new() { Vehicle = Vehicle.Car }).Edges());

    [Fact]
    public void Pbf_and_gzip_give_the_same_network()
    {
        string expected = Inputs.Network(Town).EdgeList();

        Assert.Equal(expected, Inputs.Network(Inputs.Gzip(Encoding.UTF8.GetBytes(Town))).EdgeList());
        Assert.Equal(expected, Inputs.Network(Inputs.Gzip(ToPbf(Town, compress: true))).EdgeList());
        Assert.Equal(expected, Inputs.Network(ToPbf(Town, compress: false)).EdgeList());
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused()
    {
        Assert.Contains("cut short", Inputs.Refusal(() => Inputs.Network(Town[..^6])));
        Assert.Contains("cut short", Inputs.Refusal(() => Inputs.Network(ToPbf(Town, compress: true)[..^20])));
        Assert.Contains(
            "did not finish",
            Inputs.Refusal(() => Inputs.Network(Town.Replace("</osm>", "<remark>runtime error: timed out</remark></osm>"))));
    }

    [Fact]
    public void What_an_editor_deleted_is_left_out() =>
        Assert.Equal("5>3", Inputs.Network(Town.Replace("<way id=\"1\">", "<way id=\"1\" action=\"delete\">")).Edges());

    [Fact]
    public void A_history_file_is_refused() => Assert.Contains("history file", Inputs.Refusal(() => Inputs.Network(
        Town.Replace("<way id=\"1\">", "<way id='1' version='1'/><way id='1' version='2'>"))));

    /// <summary>A name of the same length takes the place of a feature that the writer requires.</summary>
    [Fact]
    public void A_pbf_that_requires_an_unknown_feature_is_refused()
    {
        byte[] file = ToPbf(Town, compress: false);
        "LaterNodes"u8.CopyTo(file.AsSpan(file.AsSpan().IndexOf("DenseNodes"u8)));

        Assert.Contains("requires the PBF feature 'LaterNodes'", Inputs.Refusal(() => Inputs.Network(file)));
    }

    [Fact]
    public void A_pbf_header_that_announces_history_is_refused()
    {
        byte[] block = [0x22, 21, .. "HistoricalInformation"u8];
        byte[] blob = [0x0A, (byte)block.Length, .. block];
        byte[] file = [0, 0, 0, 13, 0x0A, 9, .. "OSMHeader"u8, 0x18, (byte)blob.Length, .. blob];

        Assert.Contains("history file", Inputs.Refusal(() => Inputs.Network(file)));
    }

    [Fact]
    public void A_preset_keeps_platoons_to_main_roads_and_says_so()
    {
        NetworkImport town = Inputs.Network(Town, new() { PlatoonsOnMainRoads = true });

        Assert.Equal((false, true), (town.Road("3", "4").ClosedToPlatoons, town.Road("5", "3").ClosedToPlatoons));
        Assert.Contains("motorways and trunk roads", Assert.Single(town.Report.Notices));
    }

    [Fact]
    public void Overpass_may_put_the_coordinates_inside_the_way() => Assert.Equal("-1>2", Inputs.Network("""
        <osm><way id="1"><nd ref="-1" lon="8" lat="50"/><nd ref="2" lon="8.01" lat="50"/><tag k="highway" v="motorway"/></way></osm>
        """).Edges());

    [Fact]
    public void A_long_road_keeps_nodes_for_trips_to_start_at()
    {
        IEnumerable<int> ids = Enumerable.Range(10, 7);
        string nodes = string.Concat(
            ids.Select(id => $"<node id='{id}' lon='8' lat='50.{id}'/>")), way = string.Concat(ids.Select(id => $"<nd ref='{id}'/>"));

        Assert.Equal(
            "10>12 12>14 14>16", Inputs.Network($"<osm>{nodes}<way id='1'>{way}<tag k='highway' v='motorway'/></way></osm>").Edges());
    }

    [Fact]
    public void Minor_roads_cost_more_unless_cost_is_length()
    {
        NetworkImport weighted = Inputs.Network(Town), plain = Inputs.Network(Town, new() { CostIsLength = true });

        Assert.Equal(1.05, weighted.Road("3", "4").Cost / weighted.Road("3", "4").LengthMetres, 3);
        Assert.Equal(2.2, weighted.Road("5", "3").Cost / weighted.Road("5", "3").LengthMetres, 3);
        Assert.All(plain.Roads(), road => Assert.Equal(road.LengthMetres, road.Cost));
    }

    [Fact]
    public void Platoons_can_be_limited_to_some_classes()
    {
        NetworkImport town = Inputs.Network(Town, new() { PlatoonRoads = ["motorway", "trunk"] });

        Assert.Equal((false, true), (town.Road("3", "4").ClosedToPlatoons, town.Road("5", "3").ClosedToPlatoons));
        Assert.Contains("no platoon can form", Assert.Single(Inputs.Network(Town, new() { PlatoonRoads = ["motorway"] }).Report.Warnings));
    }

    internal static byte[] ToPbf(string xml, bool compress)
    {
        var file = new MemoryStream();
        var target = new PBFOsmStreamTarget(file, compress);
        target.Initialize();
        foreach (XElement element in XElement.Parse(xml).Elements())
        {
            // The writer cuts off decimals, so that 11.01 would become 11.0099999.
            OsmGeo geo = element.Name.LocalName switch
            {
                "node" => new Node
                {
                    Longitude = (double?)element.Attribute("lon") + 1e-8,
                    Latitude = (double?)element.Attribute("lat") + 1e-8,
                },
                "way" => new OsmSharp.Way { Nodes = [.. element.Elements("nd").Select(node => (long)node.Attribute("ref")!)] },
                _ => new Relation { Members = [.. element.Elements("member").Select(MemberOf)] },
            };
            (geo.Id, geo.Version, geo.TimeStamp, geo.UserName) = ((long?)element.Attribute("id"), 1, DateTime.UnixEpoch, "");
            (geo.ChangeSetId, geo.UserId) = (1, 1);
            geo.Tags = new TagsCollection(
                element.Elements("tag").Select(tag => new Tag(tag.Attribute("k")!.Value, tag.Attribute("v")!.Value)));
            if (geo is Node node)
                target.AddNode(node);
            else if (geo is OsmSharp.Way way)
                target.AddWay(way);
            else
                target.AddRelation((Relation)geo);
        }

        target.Flush();
        return file.ToArray();

        static RelationMember MemberOf(XElement member) => new(
            (long)member.Attribute("ref")!,
            member.Attribute("role")!.Value,
            Enum.Parse<OsmGeoType>(member.Attribute("type")!.Value, ignoreCase: true));
    }
}
