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
