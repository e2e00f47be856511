using System.Globalization;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Tables;
using VppWorker.Formats.Tests.Files;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Tests.Networks;

public sealed class EdgeListTests
{
    internal const string Full = """
        from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat,cost,platoon,geometry
        a,"b,""x",1200.5,60,8,50,8.01,50,1500,false,"LINESTRING (8 50, 8.005 50.001, 8.01 50)"
        "b,""x",#c,0,0,8.01,50,8.01,50,0,true,

        """;

    private const string Header = "from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat\n";

    [Fact]
    public void Every_column_is_read_and_written_back()
    {
        NetworkImport import = Inputs.Network(Full);

        Road road = import.Road("a", "b,\"x");
        Assert.Equal((1200.5, 60, 1500, true), (road.LengthMetres, road.DurationSeconds, road.Cost, road.ClosedToPlatoons));
        Assert.Equal([new Position(8.005, 50.001)], road.Bends.ToArray());
        Assert.Equal(Full, import.EdgeList());
    }

    [Theory]
    [InlineData("from;to;length_m;duration_s;from_lon;from_lat;to_lon;to_lat\r\na;b;1234,5;60;8,5;50;8,6;50\r\n")]
    [InlineData("sep=;\nFrom;To;Length (m);Duration (s);From Lon;From Lat;To Lon;To Lat\na;b;1.234,5;60;8,5;50;8,6;50")]
    [InlineData(
        "Roads, 2030\n\nfrom\tto\tlength_m\tduration_s\tfrom_lon\tfrom_lat\tto_lon\tto_lat\t\n"
        + "\t\t\na\tb\t1 234,5\t60\t8,5\t50\t8,6\t50\t\n")]
    [InlineData(
        "to, from, source, length_m, duration_s, from_lon, from_lat, to_lon, to_lat\n# note\n"
        + "b, \"a\", 5\" map,\"1,234.5\", 6e1, 8.5, 50, 8.6, 50\n")]
    [InlineData("from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat\ra,b,1234.5,60,8.5,50,8.6,50\r")]
    public void Spreadsheet_spellings_give_the_same_network(string text) =>
        Assert.Equal(Header + "a,b,1234.5,60,8.5,50,8.6,50\n", Inputs.Network(text).EdgeList());

    [Theory]
    [InlineData("1.234", "8,5", 1234)]
    [InlineData("1,234", "8,5", 1.234)]
    [InlineData("1.234", "8.5", 1.234)]
    [InlineData("1,234", "8.5", 1234)]
    public void The_other_numbers_show_what_a_mark_means(string length, string lon, double expected) =>
        Assert.Equal(expected, Inputs.Network($"{Header.Replace(',', ';')}a;b;{length};60;{lon};50;9;50").Road("a", "b").LengthMetres);

    [Theory]
    [InlineData("b,c,\"1,234\",60,9,50,8,51", "line 3: length_m '1,234' could mean 1234 or 1.234")]
    [InlineData("b,c,-5,60,9,50,8,51", "line 3: length_m '-5' is negative")]
    [InlineData("\r\n\nb,c,5,NaN,9,50,8,51", "line 5: duration_s 'NaN' is not a number")]
    [InlineData("b,c,5,,9,50,8,51", "line 3: duration_s is empty")]
    [InlineData("b,c,5,5,9,50,8,51,7", "line 3: the row has 9 cells")]
    [InlineData("b,c,5,5,9,50,480000,5500000", "projected")]
    [InlineData("b,c,5,5,9,50,35,139", "swapped")]
    [InlineData("b,c,5,5,19,50,8,51", "from where an earlier edge put it")]
    [InlineData("b,c,1e12,5,9,50,8,51", "line 3: A road's length")]
    public void A_bad_row_refuses_the_file_with_its_line(string row, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Inputs.Network($"{Header}a,b,1,1,8,50,9,50\n{row}")));

    [Fact]
    public void A_point_that_nothing_explains_is_not_guessed_at() => Assert.Contains(
        "could mean 1388 or 1.3880",
        Inputs.Refusal(() => Inputs.Network("from;to;length_m;duration_s;from_x;from_y;to_x;to_y\na;b;1.388;60;0;0;900;0")));

    [Fact]
    public void Rows_of_units_and_totals_are_dropped_and_counted() =>
        Assert.Equal([2], Inputs.Network($"{Header},,m,s,-,-,-,-\na,b,5,5,8,50,9,50\nTotal,,5,5,,,,").Report.Dropped.Values);

    [Fact]
    public void Ids_that_a_spreadsheet_shortened_are_refused() =>
        Assert.Contains(
            "shortened",
            Inputs.Refusal(() => Inputs.Network($"{Header}1.2E+11,b,5,5,8,50,9,50\n1.2E+11,c,5,5,8.0001,50,9,51")));

    [Fact]
    public void Two_ids_with_quotes_in_one_row_stay_apart() =>
        Assert.Equal("a\"1>b\"2", Inputs.Network(Header + "\"a\"\"1\",\"b\"\"2\",1,1,8,50,9,50").Edges());

    [Fact]
    public void Loops_parallel_edges_and_pieces_are_reported()
    {
        NetworkImport import = Inputs.Network("""
            from,to,length_m,duration_s,from_x,from_y,to_x,to_y
            a,a,1,1,0,0,0,0
            a,b,10,10,0,0,10,0
            a,b,11,11,0,0,10,0
            a,b,12,4,0,0,10,0
            c,d,1,1,5000,0,5001,0
            """);

        Assert.Equal("a>a~b a>b a~b>b c>d", import.Edges());
        Assert.Equal([1, 1], import.Report.Dropped.Values);
        Assert.Contains("2 pieces", Assert.Single(import.Report.Warnings));
    }

    [Fact]
    public void A_converted_network_keeps_the_numbering_of_its_nodes_and_edges()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            IEnumerable<string> rows = Enumerable.Range(0, 25).Select(_ => (From: random.Next(14), To: random.Next(14)))
                .Select(edge => $"n{edge.From},n{edge.To},{random.Next(9)}.0005,{random.Next(9)},{edge.From},0,{edge.To},0\n");
            NetworkImport original = Inputs.Network(Header + string.Concat(rows)), converted = Inputs.Network(original.EdgeList());

            Assert.Equal(original.Roads(), converted.Roads());
            Assert.All(
                Enumerable.Range(0, original.Network.NodeCount),
                node => Assert.Equal(original.Network.IdOf(node), converted.Network.IdOf(node)));
        }
    }

    [Fact]
    public void The_quick_way_to_read_a_number_agrees_with_the_runtime()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            string text = (
                (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(10))).ToString($"F{random.Next(18)}", CultureInfo.InvariantCulture);

            Assert.True(NumberReader.TryParse(text, out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }
}
