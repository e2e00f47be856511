using System.Globalization;
using VppWorker.Formats.Trips;

namespace VppWorker.Formats.Tests.Trips;

public sealed class TimeReaderTests
{
    [Theory]
    [InlineData("2030-01-07T18:30:00Z")]
    [InlineData("2030-01-07t18:30z")]
    [InlineData("2030-01-07T18:30:00.000000000Z")]
    [InlineData("2030-01-07 18:30")]
    [InlineData("2030-01-08T00:00:00+05:30")]
    [InlineData("2030-01-07 13:30:00-0500")]
    [InlineData("2030-01-07 19:30:00+01")]
    [InlineData("2030-01-07 18:30:00 UTC")]
    [InlineData("2030-01-07T19:30+01:00[Europe/Paris]")]
    [InlineData("2030/1/7 18:30")]
    [InlineData("2030年1月7日 18:30")]
    [InlineData("２０３０-01-07 18:30")]
    [InlineData("20300107T183000Z")]
    [InlineData("203001071830")]
    [InlineData("7.1.2030 18.30")]
    [InlineData("07.01.30, 19:30 Uhr MEZ")]
    [InlineData("07-Jan-30 18:30")]
    [InlineData("January 7th, 2030 at 6:30 p.m.")]
    [InlineData("Jan 7, 2030, 6:30\u202FPM")]
    [InlineData("Mon, 07 Jan 2030 18:30:00 GMT")]
    [InlineData("Mon Jan 07 2030 19:30:00 GMT+0100 (Central European Standard Time)")]
    [InlineData("1894041000")]
    [InlineData("1894041000000")]
    [InlineData("47490,7708333333")]
    public void Usual_spellings_are_read(string text) => Assert.Equal("2030-01-07 18:30", Read(text));

    [Theory]
    [InlineData("2030-01-07 12:05 AM", "2030-01-07 00:05")]
    [InlineData("2030-01-07 12 PM", "2030-01-07 12:00")]
    [InlineData("2030-01-07 24:00", "2030-01-08 00:00")]
    [InlineData("07.01.2030", "2030-01-07 00:00")]
    [InlineData("05/05/2030 06:00", "2030-05-05 06:00")]
    [InlineData("1/13/2030 06:00", "2030-01-13 06:00")]
    [InlineData("01/02/2030 06:00", "could be 1 February or 2 January")]
    [InlineData("2030-02-30 06:00", "is not a date")]
    [InlineData("2030-01-07 25:00", "is not a date")]
    [InlineData("30-01-07 06:00", "is not a date")]
    [InlineData("06:00", "has no date")]
    [InlineData("2030-01-07 06:00 IST", "several meanings")]
    [InlineData("0001-01-01T00:00:00Z", "between the years")]
    [InlineData("1.89404E+12", "is not a date")]
    public void Edge_cases_are_read_or_named(string text, string expected) => Assert.Contains(expected, Read(text));

    [Theory]
    [InlineData("2030-02-01 06:00", "13/01/2030 06:00")]
    [InlineData("2030-01-02 06:00", "01/13/2030 06:00")]
    [InlineData("could be", "13/01/2030 06:00", "01/13/2030 06:00")]
    public void Other_dates_in_the_file_settle_the_order(string expected, params string[] others) =>
        Assert.StartsWith(expected, Read("01/02/2030 06:00", others: others));

    [Fact]
    public void The_order_can_be_given()
    {
        var options = new TripReadOptions { DateOrder = DateOrder.MonthFirst };

        Assert.Equal("2030-01-02 06:00", Read("01/02/2030 06:00", options));
        Assert.Contains("--date-order", Read("13/02/2030 06:00", options));
    }

    [Theory]
    [InlineData("Europe/Berlin", "2030-01-07 06:00", "2030-01-07 05:00")]
    [InlineData("europe/berlin", "2030-07-07 06:00", "2030-07-07 04:00")]
    [InlineData("Eastern Standard Time", "2030-07-07 06:00", "2030-07-07 10:00")]
    [InlineData("CET", "2030-07-07 06:00", "2030-07-07 04:00")]
    [InlineData("-03:30", "2030-07-07 06:00", "2030-07-07 09:30")]
    [InlineData("Europe/Berlin", "2030-03-31 02:30", "does not exist in Europe/Berlin")]
    [InlineData("Europe/Berlin", "2030-10-27 02:30", "add +02:00 or +01:00")]
    [InlineData("Europe/Berlin", "2030-03-31T03:30:00+02:00", "2030-03-31 01:30")]
    public void A_time_without_a_zone_is_local(string zone, string text, string expected) =>
        Assert.Contains(expected, Read(text, new() { TimeZone = LocalZone.Find(zone) }));

    [Fact]
    public void Assuming_utc_gives_a_notice()
    {
        var reader = new TimeReader(new());

        reader.Read("2030-01-07T06:00:00+01:00", isDeadline: false, out _);
        Assert.Empty(reader.Notices());
        reader.Read("2030-01-07T06:00:00", isDeadline: false, out _);
        Assert.Contains("--time-zone", Assert.Single(reader.Notices()));
    }

    private static string Read(string text, TripReadOptions? options = null, string[]? others = null)
    {
        var reader = new TimeReader(options ?? new());
        foreach (string other in others ?? [])
            reader.Learn(other);
        return reader.Read(text, isDeadline: false, out DateTimeOffset time)
            ?? time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
    }
}
