using VppWorker.Formats.Networks;
using VppWorker.Formats.Tests.Files;

namespace VppWorker.Formats.Tests.Networks;

public sealed class StopTests
{
    internal const string Line = """
        from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat
        a,b,11200,500,8,50,8,50.1
        b,c,11200,500,8,50.1,8,50.2
        c,d,11200,500,8,50.2,8,50.3
        """;

    /// <summary>
    /// A motorway runs north (1 to 4) and, 30 m to the west, south (5 to 8). Each side has a lane (21 to 23, 31 to 33), and one
    /// outline (41 to 44) spans both lanes.
    /// </summary>
    internal const string Motorway = """
        <osm>
        <node id="1" lon="8.0000" lat="50.000"/><node id="2" lon="8.0000" lat="50.010"/>
        <node id="3" lon="8.0000" lat="50.016"/><node id="4" lon="8.0000" lat="50.036"/>
        <node id="5" lon="7.9996" lat="50.036"/><node id="6" lon="7.9996" lat="50.016"/>
        <node id="7" lon="7.9996" lat="50.010"/><node id="8" lon="7.9996" lat="50.000"/>
        <node id="21" lon="8.0010" lat="50.011"/><node id="22" lon="8.0010" lat="50.013"/><node id="23" lon="8.0010" lat="50.015"/>
        <node id="31" lon="7.9986" lat="50.015"/><node id="32" lon="7.9986" lat="50.013"/><node id="33" lon="7.9986" lat="50.011"/>
        <node id="41" lon="7.998" lat="50.0105"/><node id="42" lon="8.002" lat="50.0105"/>
        <node id="43" lon="8.002" lat="50.0155"/><node id="44" lon="7.998" lat="50.0155"/>
        <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="motorway"/></way>
        <way id="2"><nd ref="5"/><nd ref="6"/><nd ref="7"/><nd ref="8"/><tag k="highway" v="motorway"/></way>
        <way id="3"><nd ref="2"/><nd ref="21"/><nd ref="22"/><nd ref="23"/><nd ref="3"/>
          <tag k="highway" v="service"/><tag k="oneway" v="yes"/></way>
        <way id="4"><nd ref="6"/><nd ref="31"/><nd ref="32"/><nd ref="33"/><nd ref="7"/>
          <tag k="highway" v="service"/><tag k="oneway" v="yes"/></way>
        <way id="9"><nd ref="41"/><nd ref="42"/><nd ref="43"/><nd ref="44"/><nd ref="41"/>
          <tag k="highway" v="services"/><tag k="name" v="Heide"/></way>
        </osm>
        """;

    [Theory]
    [InlineData("Heide, \"Nord\"")]
    [InlineData("=1+1")]
    [InlineData("'s-Heerenberg")]
    public void Stops_and_their_names_survive_conversion_and_no_name_becomes_a_formula(string name)
    {
        string stops = $"node,name\nb,\"{name.Replace("\"", "\"\"")}\"\nc,";

        string converted = Inputs.Network(Line, new() { Stops = Inputs.Stops(stops) }).EdgeList();

        Assert.Equal($"b={name} c=", Inputs.Network(converted).StopList());
        Assert.DoesNotContain(",=", converted);
    }

    [Theory]
    [InlineData("id,state_name,nhs_rest_stop,latitude,longitude,x,y\n1,Hesse,Heide,50.101,8.001,0,0")]
    [InlineData("Rest areas\n\nName;Lon;Lat\nHeide;8,001;50,101")]
    [InlineData("name\tlat\tlng\nHeide\t50°06'04\"N\t8°0'4\"E")]
    [InlineData("facility_name,WKT\nHeide,POINT (8.001 50.101)")]
    [InlineData("name,lat_lon\nHeide,\"50.101, 8.001\"")]
    [InlineData("name,X,Y\nHeide,8.001,50.101")]
    [InlineData("""{"properties": {"Name": "Heide"}, "geometry": {"type": "Point", "coordinates": [8.001, 50.101]}}""")]
    [InlineData("""
        {"features": [{"properties": {"state_name": "Hesse", "site_name": "Heide"},
         "geometry": {"type": "MultiPolygon", "coordinates": [[[[8, 50.1], [8.002, 50.1], [8.002, 50.102], [8, 50.1]]]]}}]}
        """)]
    [InlineData("node,lon,lat,name\nb,8,50.2,Heide")]
    public void Usual_tables_give_the_same_stop(string table) =>
        Assert.Equal("b=Heide", Inputs.Network(Line, new() { Stops = Inputs.Stops(table) }).StopList());

    [Fact]
    public void Rows_that_are_far_unknown_or_unreadable_are_counted_and_left_out()
    {
        const string Table = "node,lon,lat,spaces\nb,,,5\n,9,50,5\n,10,50,5\nz,,,5\n,east,50,5";

        NetworkImport import = Inputs.Network(Line, new() { Stops = Inputs.Stops(Table) });

        Assert.Equal("b=", import.StopList());
        Assert.Contains("Stops: 1 of 5 rows", import.ReportText());
        Assert.Contains("2  rows too far from the network", import.ReportText());
        Assert.Contains("1  rows whose node is not in the network, such as line 5: 'z'", import.ReportText());
        Assert.Contains("1  rows that cannot be read, such as line 6: lon 'east'", import.ReportText());
        Assert.Contains("ignored  spaces", import.ReportText());
    }

    [Fact]
    public void Features_that_are_closed_or_have_no_place_are_counted_and_left_out()
    {
        const string Features = """
            {"properties": {}, "geometry": {"type": "MultiPoint", "coordinates": [[8, 50.1]]}}
            {"properties": {"hgv": "no"}, "geometry": {"type": "Point", "coordinates": [8, 50.2]}}
            {"properties": {}, "geometry": null}
            {"properties": {}, "geometry": {"type": "Point", "coordinates": [480000, 5500000]}}
            """;

        NetworkImport import = Inputs.Network(Line, new() { Stops = Inputs.Stops(Features) });

        Assert.Equal("b=", import.StopList());
        Assert.Contains("1  features that are private, closed", import.ReportText());
        Assert.Contains("2  features that cannot be read, such as feature 3", import.ReportText());
    }

    /// <summary>Two carriageways 30 m apart, whose nodes are staggered. The stop lies east of both, level with the western w2.</summary>
    [Theory]
    [InlineData("lon,lat", 1 / 71_500.0, 1 / 111_200.0, 50, 2000, "e2=")]
    [InlineData("x,y", 1, 1, 0, 2000, "e2=")]
    [InlineData("x,y", 1, 1, 0, 500, "")]
    public void A_stop_goes_to_the_nearest_road_and_never_across_it(
        string axes, double east, double north, double south, double most, string expected)
    {
        string[] axis = axes.Split(',');
        string roads = $"from,to,length_m,duration_s,from_{axis[0]},from_{axis[1]},to_{axis[0]},to_{axis[1]}\n" + string.Concat(
            Enumerable.Range(0, 4).Select(i => $"e{i},e{i + 1},2500,100,{At(30, 2500 * i)},{At(30, 2500 * (i + 1))}\n"
                + $"w{i + 1},w{i},2500,100,{At(0, (2500 * i) + 3500)},{At(0, (2500 * i) + 1000)}\n"));

        NetworkImport import = Inputs.Network(roads, new() { Stops = Inputs.Stops($"{axes}\n{At(60, 6000)}"), MaxStopDistance = most });

        Assert.Equal(expected, import.StopList());

        string At(double x, double y) => FormattableString.Invariant($"{x * east:0.0000000},{south + (y * north):0.0000000}");
    }

    [Fact]
    public void Swapped_coordinates_are_named() =>
        Assert.Contains("swapped", Assert.Single(Inputs.Network(Line, new() { Stops = Inputs.Stops("lon,lat\n50.1,8") }).Report.Warnings));

    [Theory]
    [InlineData("name,town\nHeide,Kiel", "needs the column node, or lon and lat")]
    [InlineData("<kml></kml>", "stops are a table or GeoJSON")]
    [InlineData("lon,lat\n480000,5500000", "projected")]
    [InlineData("coordinates\n\"50.1, 8.0\"", "latitude first or last")]
    public void A_table_without_a_usable_place_is_refused(string table, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Inputs.Stops(table)));

    [Fact]
    public void A_rest_area_gets_a_stop_on_the_lane_of_each_direction()
    {
        NetworkImport import = Inputs.Network(Motorway);

        Assert.Equal("22=Heide 32=Heide", import.StopList());
        Assert.Equal("1>2 22>3 2>22 2>3 32>7 3>4 5>6 6>32 6>7 7>8", import.Edges());
        Assert.Equal(import.EdgeList(), Inputs.Network(OsmTests.ToPbf(Motorway, compress: true)).EdgeList());
    }

    [Fact]
    public void Truck_parking_shows_where_in_a_rest_area_the_stop_is() =>
        Assert.Equal("23=Heide 32=Heide", Inputs.Network(WithNode(8.0011, "50.015", "amenity=parking&hgv=designated")).StopList());

    [Theory]
    [InlineData(8.0005, "highway=rest_area", "3>stop-n50 ")]
    [InlineData(8.0005, "highway=rest_area&maxstay=11 hours", "3>stop-n50 ")]
    [InlineData(8.0005, "highway=rest_area&maxstay=2 hours&maxstay:hgv=unlimited", "3>stop-n50 ")]
    [InlineData(7.9991, "highway=services", "5>stop-n50 ")]
    [InlineData(8.0005, "amenity=parking&capacity:hgv=20&motorcar=no", "3>stop-n50 ")]
    public void A_site_without_lanes_stands_on_the_carriageway_beside_it(double lon, string tags, string expectedEdge)
    {
        string map = WithNode(lon, "50.026", tags);

        Assert.Contains(expectedEdge, Inputs.Network(map).Edges());
        Assert.EndsWith("stop-n50=", Inputs.Network(OsmTests.ToPbf(map, compress: false)).StopList());
    }

    [Theory]
    [InlineData(8.0005, "amenity=parking")]
    [InlineData(8.0005, "amenity=parking&hgv=yes&access=private")]
    [InlineData(8.0005, "highway=rest_area&hgv=no")]
    [InlineData(8.0005, "highway=rest_area&maxheight=2.1")]
    [InlineData(8.0005, "highway=rest_area&hgv=private")]
    [InlineData(8.0005, "highway=services&motor_vehicle=permit")]
    [InlineData(8.0005, "amenity=parking&capacity:hgv=20&hgv=private")]
    [InlineData(8.0005, "amenity=parking&hgv=yes&hgv:trailer=no")]
    [InlineData(8.0005, "highway=rest_area&maxstay=90 minutes")]
    [InlineData(8.0005, "highway=rest_area&maxstay=1 day&maxstay:hgv=2 hours")]
    [InlineData(8.0005, "highway=rest_area&maxstay:conditional=2 hours @ (08:00-18:00)")]
    [InlineData(8.02, "highway=rest_area")]
    public void A_site_that_a_truck_cannot_use_is_no_stop(double lon, string tags) =>
        Assert.Equal("22=Heide 32=Heide", Inputs.Network(WithNode(lon, "50.026", tags)).StopList());

    [Fact]
    public void GeoJson_and_GraphML_carry_stops_too()
    {
        const string GeoJson = """
            {"properties": {"highway": "trunk"}, "geometry": {"type": "LineString", "coordinates": [[8, 50], [8, 50.01], [8, 50.02]]}}
            {"properties": {"highway": "rest_area", "name": "Heide"},
             "geometry": {"type": "Polygon", "coordinates": [[[8.0002, 50.009], [8.001, 50.01], [8.0002, 50.011], [8.0002, 50.009]]]}}
            """;
        string graph = GraphMlTests.Recent.Replace("<node id=\"2\">", "<node id=\"2\"><data key=\"d0\">services</data>");

        Assert.Equal("N50.01E8=Heide", Inputs.Network(GeoJson).StopList());
        Assert.Equal("2=", Inputs.Network(graph).StopList());
    }

    private static string WithNode(double lon, string lat, string tags)
    {
        string children = string.Concat(tags.Split('&').Select(tag => $"<tag k='{tag.Split('=')[0]}' v='{tag.Split('=')[1]}'/>"));
        return Motorway.Replace(
            "<way id=\"1\">", FormattableString.Invariant($"<node id='50' lon='{lon}' lat='{lat}'>{children}</node><way id='1'>"));
    }
}
