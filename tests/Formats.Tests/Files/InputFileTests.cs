using System.Text;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks;
using VppWorker.Formats.Trips;

namespace VppWorker.Formats.Tests.Files;

public sealed class InputFileTests
{
    private const string Table = "trip_id,origin_node,destination_node\nGrüße €,Köln,b\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Text_is_decoded_zipped_or_not(string name, bool hasMark)
    {
        Encoding encoding = InputText.FindEncoding(name)!;
        byte[] content = [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Table)];

        foreach (TripTable table in new[] { Inputs.Trips(content), Inputs.Trips(Inputs.Gzip(content)) })
        {
            Assert.Equal(("Grüße €", "Köln"), (table.Trips[0].Id, table.Trips[0].Origin.Node));
            Assert.Equal(name == "windows-1252", table.Notices.Any(notice => notice.Contains("--encoding", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void Another_code_page_can_be_named()
    {
        Encoding cyrillic = InputText.FindEncoding("cp1251")!;

        TripTable table = Inputs.Trips(cyrillic.GetBytes("origin_node,destination_node\nТверь,b"), new() { Encoding = cyrillic });

        Assert.Equal("Тверь", table.Trips[0].Origin.Node);
    }

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        byte[] zipped = Inputs.Gzip(Encoding.UTF8.GetBytes(Table + string.Concat(Enumerable.Range(0, 9000).Select(i => $"{i},a,b\n"))));

        Assert.Contains("cut short", Inputs.Refusal(() => Inputs.Trips(zipped[..(zipped.Length / 2)])));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData(" \r\n\r\n", "empty")]
    [InlineData("PK\x03\x04", "save the sheet as CSV")]
    [InlineData("<NUMBER OF ZONES> 2\n<END OF METADATA>\n~ init_node", "TNTP")]
    [InlineData("c roads\np sp 2 1\na 1 2 5", "DIMACS")]
    [InlineData("<osmChange/>", "change file")]
    [InlineData("BZh91AY", "bunzip2")]
    [InlineData("<kml/>", "OpenStreetMap or GraphML")]
    [InlineData("{\"elements\": []}", "Overpass JSON")]
    [InlineData("{\"a\": 1}", "no GeoJSON features")]
    [InlineData("Dear reader,\nhello", "not a network")]
    public void What_is_no_network_is_named(string content, string expected) =>
        Assert.Contains(expected, Inputs.Refusal(() => Inputs.Network(content)));

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Equal(
            "nowhere.csv: no such file.",
            Inputs.Refusal(() => NetworkFile.Read("nowhere.csv", new(), TestContext.Current.CancellationToken)));

    [Fact]
    public void The_size_limit_counts_unzipped_bytes()
    {
        string path = Path.GetTempFileName();
        File.WriteAllBytes(path, Inputs.Gzip(new byte[2 << 20]));

        string refusal = Inputs.Refusal(
            () => InputFile.Read(path, 1 << 20, file => new StreamReader(file.Open()).ReadToEnd(), CancellationToken.None));

        File.Delete(path);
        Assert.Contains("over the limit of 1 MiB", refusal);
    }

    [Fact]
    public void An_endless_row_is_refused_with_its_line() =>
        Assert.Contains(
            "line 3: the row is over the limit", Inputs.Refusal(() => Inputs.Trips(Table + new string('x', FileLimits.RowChars + 1))));

    [Fact]
    public void Deep_json_and_xml_are_refused()
    {
        Assert.Contains("depth of 64", Inputs.Refusal(() => Inputs.Network("{\"features\":" + new string('[', 100_000))));
        Assert.Contains("more than 64 deep", Inputs.Refusal(() => Inputs.Network("<osm>" + string.Concat(Enumerable.Repeat("<a>", 1000)))));
    }

    [Fact]
    public void An_entity_is_never_expanded() =>
        Assert.Contains("undeclared entity", Inputs.Refusal(() => Inputs.Network("<!DOCTYPE osm [<!ENTITY e \"x\">]><osm>&e;</osm>")));

    [Fact]
    public void A_value_in_a_message_cannot_steer_the_terminal() =>
        Assert.Equal(@"'\u001b[2J\u000a\u202e'", UserText.Quote("\u001b[2J\n\u202e"));

    [Fact]
    public void An_output_may_not_overwrite_an_input() => Assert.Throws<InputException>(() => OutputFile.Check("trips.csv", "./trips.csv"));
}
