using System.Globalization;
using VppWorker.Formats.Tests.Files;
using VppWorker.Formats.Trips;

namespace VppWorker.Formats.Tests.Trips;

/// <summary>Tables that keep dates apart from times, or write times as numbers. Rows are separated by a bar.</summary>
public sealed class TableTimeTests
{
    [Theory]
    [InlineData("date,departure", "2030-01-07,060000|2030-01-07,60500", "07 06:00|07 06:05")]
    [InlineData("date,departure", "2030-01-07,0600|2030-01-07,630|2030-01-07,7|2030-01-07,06.45", "07 06:00|07 06:30|07 07:00|07 06:45")]
    [InlineData("date,departure", "47490,0.25|2030-01-07 00:00:00,6:00 PM|20300107,0", "07 06:00|07 18:00|07 00:00")]
    [InlineData("date,departure", "13/01/2030,06:00|08/01/2030,06:00", "13 06:00|08 06:00")]
    [InlineData("date,departure", "2030-01-01,47490.25|2030-01-01,2030-01-09T06:00:00Z", "07 06:00|09 06:00")]
    [InlineData("Date,Time", "2030-01-07,06:00|2030-01-09,18:00", "07 06:00|09 18:00")]
    [InlineData("departure_date", "47490", "07 00:00")]
    [InlineData("departure", "47490.25|47491", "07 06:00|08 00:00")]
    [InlineData("date,departure,deadline", "2030-01-07,22:00,04:00|2030-01-07,2200,0400", "07 22:00-08 04:00|07 22:00-08 04:00")]
    [InlineData("departure,deadline", "2030-01-07 06:00,18:00|2030-01-07 22:00,04:00", "07 06:00-07 18:00|07 22:00-08 04:00")]
    [InlineData("date,departure,arrival_date,deadline", "2030-01-07,22:00,2030-01-07,04:00", "07 22:00-07 04:00")]
    public void Times_are_read(string headers, string rows, string expected) => Assert.Equal(expected, Read(headers, rows));

    [Theory]
    [InlineData("date,departure", "2030-01-07,43200", "could be 04:32:00 or seconds after midnight")]
    [InlineData("date,departure", "2030-01-07,1800|2030-01-07,3690", "could be 18:00:00 or seconds after midnight")]
    [InlineData("date,departure", "2030-01-07,6.5", "is no time of day")]
    [InlineData("departure", "21600", "--time-numbers seconds")]
    public void A_number_in_doubt_rejects_its_row(string headers, string rows, string expected) =>
        Assert.Contains(expected, Table(headers, rows, new()).Rejected[0].Message);

    [Theory]
    [InlineData("43200|43500")]
    [InlineData("43200.5|21600.5")]
    public void Seconds_or_days_refuse_the_file_with_both_readings(string rows)
    {
        string refusal = Inputs.Refusal(() => Table("start_time", rows, new()));

        Assert.Contains("seconds after midnight, 12:00:00, or a spreadsheet's days, 2018-04-10; pass --time-numbers", refusal);
    }

    [Fact]
    public void The_flag_picks_a_reading()
    {
        var seconds = new TripReadOptions { TimeNumbers = TimeNumbers.Seconds, Today = new DateOnly(2030, 1, 7) };

        Assert.Equal("07 12:00|08 01:00", Read("start_time", "43200|90000", seconds));
        Assert.Equal("09 12:00", Read("date,start_time", "2030-01-09,43200", seconds));
        Assert.Equal("10 00:00", Read("start_time", "43200", new() { TimeNumbers = TimeNumbers.Days }));
        Assert.Equal("09 04:32", Read("date,start_time", "2030-01-09,43200", new() { TimeNumbers = TimeNumbers.Clock }));
    }

    [Fact]
    public void The_next_day_is_a_local_one_when_the_clocks_change() => Assert.Equal(
        "30 21:00-31 04:00",
        Read("date,departure,deadline", "2030-03-30,22:00,06:00", new() { TimeZone = LocalZone.Find("Europe/Berlin") }));

    [Fact]
    public void Times_in_an_ignored_column_are_pointed_out() =>
        Assert.Contains("though 'Abfahrt' holds times", Table("Abfahrt", "07.01.2030 06:00", new()).Notices[^1]);

    private static TripTable Table(string headers, string rows, TripReadOptions options) =>
        Inputs.Trips($"from,to,{headers}\n" + string.Concat(rows.Split('|').Select(row => $"a,b,{row}\n")), options);

    private static string Read(string headers, string rows, TripReadOptions? options = null)
    {
        TripTable table = Table(headers, rows, options ?? new());
        Assert.Empty(table.Rejected);
        return string.Join('|', table.Trips.Select(trip => $"{Text(trip.EarliestDeparture)}-{Text(trip.LatestArrival)}".TrimEnd('-')));
    }

    private static string? Text(DateTimeOffset? time) => time?.UtcDateTime.ToString("dd HH:mm", CultureInfo.InvariantCulture);
}
