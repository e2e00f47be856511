using VppWorker.Formats.Files;
using VppWorker.Formats.Trips;
using VppWorker.Solver.Trips;
using static VppWorker.Formats.Tests.Files.Workbooks;

namespace VppWorker.Formats.Tests.Files;

public sealed class WorkbookTests
{
    internal static readonly string Trips = TextRow(1, "Week 2")
        + TextRow(3, "id,from,to,date,departure,deadline,on_duty,can_lead")
        + Row(4, Number(42437559), Text("Frankfurt, Main"), Number(7), Number(47490, Date), Number(0.2499999999, TimeOfDay),
            Number(47491, DateAndTime), Number(0.125, Duration), "<c t='b'><v>0</v></c>")
        + Row(6, Text("b"), Text("x"), Text("y"), Number(47490, Date), Text("soon"))
        + Row(7, "<c r='F7' t='e'><v>#REF!</v></c>");

    private static readonly DateTimeOffset Monday = new(2030, 1, 7, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Cells_of_every_type_are_read_and_lines_are_the_sheets_rows()
    {
        TripTable table = Inputs.Trips(Of(("Trips", Trips)));

        var expected = new Trip("42437559", Place.AtNode("Frankfurt, Main"), Place.AtNode("7"))
        {
            EarliestDeparture = new DateTimeOffset(2030, 1, 7, 6, 0, 0, TimeSpan.Zero),
            LatestArrival = new DateTimeOffset(2030, 1, 8, 0, 0, 0, TimeSpan.Zero),
            Driver = new DriverState(TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromHours(3)),
            CanLead = false,
        };
        Assert.Equal(expected, Assert.Single(table.Trips));
        Assert.StartsWith("line 6: departure 'soon'", table.Rejected[0].Message);
        Assert.Contains("1 cell with a formula's error, such as 'F7'", table.Notices[^1]);
    }

    [Fact]
    public void The_first_sheet_with_content_is_read_unless_another_is_named()
    {
        byte[] book = Of(
            ("Empty", ""), ("Monday", TextRow(1, "from,to") + TextRow(2, "a,b")), ("Tuesday", TextRow(1, "from,to") + TextRow(2, "c,d")));

        Assert.Contains("read the sheet 'Monday' and not 'Tuesday'", Assert.Single(Inputs.Trips(book).Notices));
        Assert.Equal("c", Inputs.Trips(book, new() { Sheet = "tuesday" }).Trips[0].Origin.Node);
        Assert.Equal("c", Inputs.Trips(book, new() { Sheet = "3" }).Trips[0].Origin.Node);
        Assert.Contains("has 'Empty', 'Monday', 'Tuesday'", Inputs.Refusal(() => Inputs.Trips(book, new() { Sheet = "Friday" })));
        Assert.Contains("--sheet is for", Inputs.Refusal(() => Inputs.Trips("from,to\na,b", new() { Sheet = "1" })));
    }

    [Theory]
    [InlineData("Weekly report")]
    [InlineData("From:,7 January,To:,13 January")]
    [InlineData("From:,7 January,To:,13 January|Made by,Ann")]
    [InlineData("truck,carrier,can_lead,can_follow,on_duty_h|T1,North,yes,yes,2")]
    public void Sheets_without_trips_are_passed_over(string cover)
    {
        string rows = string.Concat(cover.Split('|').Select((row, index) => TextRow(index + 1, row)));

        TripTable table = Inputs.Trips(Of(("Cover", rows), ("Loads", TextRow(1, "from,to") + TextRow(2, "a,b"))));

        Assert.Equal("a", Assert.Single(table.Trips).Origin.Node);
        Assert.Contains("read the sheet 'Loads' and not 'Cover'", Assert.Single(table.Notices));
    }

    [Fact]
    public void Where_no_sheet_has_trips_the_longest_is_described()
    {
        byte[] book = Of(("Cover", TextRow(1, "Report")), ("Loads", TextRow(1, "from,Ziel") + TextRow(2, "a,b")));

        Assert.Contains("sheet 'Loads': there is no column destination_node", Inputs.Refusal(() => Inputs.Trips(book)));
    }

    [Fact]
    public void A_sheet_with_bad_trips_is_not_passed_over_for_the_next()
    {
        string header = TextRow(1, "from,to,departure");

        TripTable table = Inputs.Trips(Of(("Monday", header + TextRow(2, "a,b,soon")), ("Tuesday", header + TextRow(2, "c,d,"))));

        Assert.Contains("'soon'", Assert.Single(table.Rejected).Message);
    }

    [Fact]
    public void A_merged_cell_holds_for_its_rows_and_no_others()
    {
        string rows = TextRow(1, "Loads") + TextRow(2, "truck,from,to")
            + TextRow(3, "T1,a,b") + TextRow(4, ",b,c") + TextRow(5, ",,d") + TextRow(6, ",d,e") + TextRow(7, "T2,e,f");
        string merged = string.Concat("A1:C1 A3:A5 B4:B5 A7:A8 B7:B8 C7:C8".Split(' ').Select(range => $"<mergeCell ref='{range}'/>"));

        TripTable table = Inputs.Trips(With(rows, afterRows: $"<mergeCells>{merged}</mergeCells>"));

        Assert.Equal(["T1 a", "T1 b", "T1 b", " d", "T2 e"], table.Trips.Select(trip => $"{trip.VehicleId} {trip.Origin.Node}"));
        Assert.Empty(table.Rejected);
    }

    [Fact]
    public void Hidden_rows_are_read_and_counted()
    {
        string rows = TextRow(1, "from,to") + TextRow(2, "a,b") + "<row r='3' hidden='1'/>"
            + $"<row r='4' hidden='1'>{Text("c")}{Text("d")}</row><row hidden='true'>{Text("e")}{Text("f")}</row>";

        TripTable table = Inputs.Trips(With(rows));

        Assert.Equal([2, 4, 5], table.Lines);
        Assert.Contains("2 rows hidden or filtered out, such as line 4", Assert.Single(table.Notices));
    }

    [Theory]
    [InlineData("1", DateAndTime, 46028.25)]
    [InlineData("true", GermanDateAndTime, 46028.25)]
    [InlineData("true", 0, 46028.25)]
    [InlineData("false", DateAndTime, 47490.25)]
    public void Days_count_from_the_year_that_the_workbook_names(string from1904, int style, double days)
    {
        string rows = TextRow(1, "from,to,departure,deadline,on_duty_h")
            + Row(2, Text("a"), Text("b"), Number(days, style), Number(0.75, TimeOfDay), Number(2.5, NumberWithUnit));

        Trip trip = Assert.Single(Inputs.Trips(With(rows, inBook: $"<workbookPr date1904='{from1904}'/>")).Trips);

        Assert.Equal((Monday.AddHours(6), Monday.AddHours(18)), (trip.EarliestDeparture, trip.LatestArrival));
        Assert.Equal(TimeSpan.FromHours(2.5), trip.Driver?.OnDuty);
    }

    [Fact]
    public void A_whole_day_as_a_time_is_its_end()
    {
        string rows = TextRow(1, "from,to,due_date,due_time") + Row(2, Text("a"), Text("b"), Number(47490, Date), Number(1, TimeOfDay));

        Assert.Equal(Monday.AddDays(1), Assert.Single(Inputs.Trips(With(rows)).Trips).LatestArrival);
    }

    [Fact]
    public void Strict_Open_XML_is_read_with_its_dates()
    {
        const string Times = "<c t='d' s='2'><v>2030-01-07T05:59:59.99999979</v></c><c t='d' s='3'><v>18:00:00</v></c>";
        string rows = TextRow(1, "from,to,departure,deadline") + Row(2, Text("a"), Text("b"), Times);

        Trip trip = Assert.Single(Inputs.Trips(With(rows, isStrict: true)).Trips);

        Assert.Equal((Monday.AddHours(6), Monday.AddHours(18)), (trip.EarliestDeparture, trip.LatestArrival));
    }

    [Theory]
    [InlineData("<c><f>C2+1</f></c>", "")]
    [InlineData("<c><f>C2+1</f><v></v></c>", "")]
    [InlineData("<c t='str'><f>C2</f></c>", "")]
    [InlineData("<c><f>C2+1</f><v>0</v></c>", "<calcPr fullCalcOnLoad='1'/>")]
    public void A_formula_without_a_value_rejects_its_row_if_its_column_is_read(string cell, string inBook)
    {
        TripTable Read(string header) =>
            Inputs.Trips(With(TextRow(1, $"from,to,{header}") + Row(2, Text("a"), Text("b"), cell), inBook));

        Assert.StartsWith("line 2: deadline is a formula without a value", Assert.Single(Read("deadline").Rejected).Message);
        Assert.StartsWith("line 2: truck is a formula without a value", Assert.Single(Read("truck").Rejected).Message);
        Assert.Single(Read("price").Trips);
    }

    [Fact]
    public void A_formula_may_give_nothing_or_zero()
    {
        string rows = TextRow(1, "from,to,deadline,can_lead")
            + Row(2, Text("a"), Text("b"), "<c t='str'><f>X1</f><v></v></c>", "<c><f>X2</f><v>0</v></c>", "<c><f>X3</f><v>7</v></c>");

        Trip trip = Assert.Single(Inputs.Trips(With(rows, inBook: "<calcPr fullCalcOnLoad='1'/>")).Trips);

        Assert.Equal((null, false), (trip.LatestArrival, trip.CanLead));
    }

    [Fact]
    public void A_shared_string_is_its_runs_without_their_pronunciation()
    {
        const string Strings = "<si><r><t>Bad</t></r><r><t> Ems</t></r></si><si><t>東京_x005F_1</t><rPh><t>トウキョウ</t></rPh></si>";

        byte[] book = With(TextRow(1, "from,to") + Row(2, "<c t='s'><v>0</v></c><c t='s'><v>1</v></c>"), strings: Strings);

        Trip trip = Assert.Single(Inputs.Trips(book).Trips);
        Assert.Equal(("Bad Ems", "東京_1"), (trip.Origin.Node, trip.Destination.Node));
    }

    [Fact]
    public void Stops_may_come_in_a_workbook_too() =>
        Assert.Equal("b", Assert.Single(Inputs.Stops(Of(("Stops", TextRow(1, "node,name") + TextRow(2, "b,Heide")))).Rows).Node);

    [Fact]
    public void A_workbook_that_unzips_past_the_limit_is_refused() =>
        Assert.Contains(
            "over the limit of 256 MiB", Inputs.Refusal(() => Inputs.Trips(Zip(("Trips", new byte[FileLimits.WorkbookBytes])))));

    [Theory]
    [InlineData("<row r='2000000000'><c><v>1</v></c></row>")]
    [InlineData("<row r='1'><c r='ZZZZZZ1'><v>1</v></c></row>")]
    public void A_cell_outside_any_sheet_is_refused(string rows) =>
        Assert.Contains("damaged", Inputs.Refusal(() => Inputs.Trips(Of(("Trips", rows)))));
}
