using VppWorker.Formats.Networks;
using VppWorker.Formats.Networks.EdgeLists;
using VppWorker.Formats.Tests.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tests.Networks;

/// <summary>Edge lists as other tools write them. Nodes a and b lie 1,112 m apart.</summary>
public sealed class ForeignEdgeListTests
{
    internal const string GmnsNodes = "node_id,name,x_coord,y_coord\na,,8,50\nb,,8,50.01\nc,,8,50.02\n";

    internal const string GmnsLinks = """
        link_id,from_node_id,to_node_id,directed,length,free_speed,facility_type,allowed_uses,lanes
        1,a,b,false,0.7,30,primary,"auto,bike",2
        2,b,c,true,0.7,30,,,1
        3,c,a,true,1.4,3,footway,,
        4,a,c,true,1.4,10,,bike,
        """;

    private const string Places = "from_lon,from_lat,to_lon,to_lat";

    [Theory]
    [InlineData("oneway", "no", "a>b b>a")]
    [InlineData("oneway", "False", "a>b b>a")]
    [InlineData("oneway", "f", "a>b b>a")]
    [InlineData("One Way", "B", "a>b b>a")]
    [InlineData("oneway", "yes", "a>b")]
    [InlineData("oneway", "", "a>b")]
    [InlineData("oneway", "-1", "b>a")]
    [InlineData("dir_flag", "-1", "a>b")]
    [InlineData("directed,dir_flag", "false,0", "a>b b>a")]
    [InlineData("bidirectional", "1", "a>b b>a")]
    public void A_direction_column_is_read(string header, string cell, string expected) =>
        Assert.Equal(expected, Read($"length_m,duration_s,{header}", $"1200,60,{cell}").Edges());

    [Fact]
    public void A_two_way_road_that_has_both_its_rows_keeps_them()
    {
        NetworkImport import = Inputs.Network(
            $"u,v,{Places},length_m,duration_s,oneway\na,b,8,50,8,50.01,1200,60,no\nb,a,8,50.01,8,50,1200,90,no");

        Assert.Equal("a>b b>a", import.Edges());
        Assert.Equal(90, import.Road("b", "a").DurationSeconds);
    }

    [Fact]
    public void A_network_without_any_way_back_is_doubted()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 30).Select(i => $"{i},{i + 1},1,1,{i},0,{i + 1},0\n");

        NetworkImport import = Inputs.Network("from,to,length_m,duration_s,from_x,from_y,to_x,to_y\n" + string.Concat(rows));

        Assert.Contains("opposite direction", Assert.Single(import.Report.Warnings));
    }

    [Theory]
    [InlineData("length (km),duration (min)", "1.2,1", 1200, 60)]
    [InlineData("length,duration_s", "1200,60", 1200, 60)]
    [InlineData("length,duration_s", "1.2,60", 1200, 60)]
    [InlineData("length,duration_s", "0.75,60", 1207, 60)]
    [InlineData("length,duration_s", "4000,60", 1219.2, 60)]
    [InlineData("length_m,speed_kph", "1200,72", 1200, 60)]
    [InlineData("length_m,speed_kph", "1200,120", 1200, 54)]
    [InlineData("length_m,highway", "1200,residential", 1200, 144)]
    public void Units_come_from_the_header_or_from_the_distances(string headers, string cells, double metres, double seconds)
    {
        NetworkImport import = Read(headers, cells);

        Assert.Equal(metres, import.Road("a", "b").LengthMetres, 0.1);
        Assert.Equal(seconds, import.Road("a", "b").DurationSeconds, 0.1);
        Assert.Empty(import.Report.Warnings);
    }

    [Theory]
    [InlineData("length,duration_s", "70,60", "do not show the unit of 'length'")]
    [InlineData("length_m,duration", "1200,1", "no column duration_s")]
    [InlineData("length_m,duration_s,oneway", "1200,60,sometimes", "line 2: oneway 'sometimes' is neither")]
    public void What_cannot_be_told_is_refused(string headers, string cells, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Read(headers, cells)));

    [Theory]
    [InlineData("1.2,60", "lengths must be", "durations must be")]
    [InlineData("1200,1", "durations must be")]
    [InlineData("3900,200", "lengths must be")]
    public void Implausible_lengths_and_speeds_get_a_warning(string cells, params string[] expected)
    {
        List<string> warnings = Read("length_m,duration_s", cells).Report.Warnings;

        Assert.Equal(expected.Length, warnings.Count);
        Assert.All(expected.Zip(warnings), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Fact]
    public void The_report_lists_the_columns()
    {
        string report = Read("length_m,duration_s,Trucks allowed", "1200,60,no").ReportText();

        Assert.Contains("used     from, to, from_lon", report);
        Assert.Contains("ignored  Trucks allowed", report);
    }

    [Fact]
    public void Gmns_links_and_nodes_are_read()
    {
        NetworkImport import = Inputs.Network(GmnsLinks, new() { Nodes = Inputs.Nodes(GmnsNodes) });

        Assert.Equal("a>b b>a b>c", import.Edges());
        Assert.Equal(CoordinateSystem.Geographic, import.Network.Coordinates);
        Assert.Equal(0.7 / 30 * 3600, import.Road("b", "a").DurationSeconds, 0.01);
        Assert.Contains("lengths were read as miles", import.ReportText());
    }

    [Fact]
    public void A_dir_flag_of_0_makes_no_way_back_and_gets_a_warning()
    {
        NetworkImport import = Read("length_m,duration_s,dir_flag", "1200,60,0");

        Assert.Equal("a>b", import.Edges());
        Assert.Contains("a column directed", Assert.Single(import.Report.Warnings));
    }

    [Theory]
    [InlineData("length,free_speed", ",60", 1112)]
    [InlineData("length,free_speed,geometry", "NaN,60,NaN", 1112)]
    [InlineData("free_speed", "60", 1112)]
    [InlineData("length,free_speed,dir_flag,geometry", ",60,-1,\"LINESTRING (8 50.01, 8 50.02, 8 50)\"", 3336)]
    public void A_Gmns_link_without_a_length_is_measured(string headers, string cells, double metres)
    {
        NetworkImport import = Inputs.Network(
            $"link_id,from_node_id,to_node_id,{headers}\n1,a,b,{cells}", new() { Nodes = Inputs.Nodes(GmnsNodes) });

        Assert.Equal(metres, import.Road("a", "b").LengthMetres, 1.0);
        Assert.Contains("1 link without a length", import.ReportText());
    }

    /// <summary>The link is a mile long, and the speed 40.</summary>
    [Theory]
    [InlineData("foot,mile,mph", "8,50", "8,50.014", "1", 90)]
    [InlineData("m,km,kph", "8,50", "8,50.009", "1.609344", 144.84)]
    [InlineData("m,m,mph", "8,50", "8,50.014", "1609.344", 90)]
    [InlineData("foot,mile,mph", "8,50", "8,50.014", "5280", 90)]
    [InlineData("foot,mile,mph", "1500000,0", "1505280,0", "5280", 90)]
    [InlineData("foot,mile,mph", "1500000,0", "1505280,0", "1", 90)]
    [InlineData("foot,mile,mph", "500000,0", "501600,0", "1", 90)]
    public void A_Gmns_config_gives_the_units_unless_the_nodes_rule_them_out(
        string units, string a, string b, string length, double seconds)
    {
        NetworkImport import = ReadWithConfig($"short_length,long_length,speed\n{units}", a, b, length);

        Assert.Equal(1609.344, import.Road("a", "b").LengthMetres, 0.01);
        Assert.Equal(seconds, import.Road("a", "b").DurationSeconds, 0.01);
        Assert.Contains("config.csv says", import.ReportText());
    }

    [Fact]
    public void An_unknown_unit_in_a_config_is_refused_and_another_programs_config_is_ignored()
    {
        Assert.Contains(
            "config.csv: line 2: long_length 'league' is not",
            Inputs.Refusal(() => ReadWithConfig("long_length\nleague", "8,50", "8,50.01", "1200")));
        Assert.Equal(108, ReadWithConfig("mode,speed\nturbo,fast", "8,50", "8,50.01", "1200").Road("a", "b").DurationSeconds, 0.01);
    }

    [Fact]
    public void Nodes_in_metres_give_a_planar_network() => Assert.Equal(
        CoordinateSystem.Planar,
        Inputs.Network("src,dst,length_m,duration_s\n1,2,5,5", new() { Nodes = Inputs.Nodes("id;x;y\n1;0;0\n2;480000,5;0") })
            .Network.Coordinates);

    [Fact]
    public void Links_without_their_nodes_are_refused()
    {
        Assert.Contains("--nodes", Inputs.Refusal(() => Inputs.Network(GmnsLinks)));
        Assert.Contains(
            "line 3: to_node_id 'c' is not in the table of nodes",
            Inputs.Refusal(() => Inputs.Network(GmnsLinks, new() { Nodes = Inputs.Nodes("id,lat,lon\na,50,8\nb,50.01,8") })));
        Assert.Contains("line 3: id 'a' stands in an earlier row", Inputs.Refusal(() => Inputs.Nodes("id,lat,lon\na,50,8\na,51,8")));
    }

    private static NetworkImport ReadWithConfig(string config, string a, string b, string length)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string links = Path.Combine(folder.FullName, "link.csv");
            File.WriteAllText(links, $"link_id,from_node_id,to_node_id,length,free_speed\n1,a,b,{length},40");
            File.WriteAllText(Path.Combine(folder.FullName, "config.csv"), config);
            NodeTable nodes = Inputs.Nodes($"node_id,x_coord,y_coord\na,{a}\nb,{b}");
            return NetworkFile.Read(links, new() { Nodes = nodes }, TestContext.Current.CancellationToken);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static NetworkImport Read(string headers, string cells) =>
        Inputs.Network($"from,to,{Places},{headers}\na,b,8,50,8,50.01,{cells}");
}
