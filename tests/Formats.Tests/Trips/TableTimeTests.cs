using System.Globalization;
using VppWorker.Formats.Tests.Files;
using VppWorker.Formats.Trips;
using static System.StringComparison;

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

    [Theory]
    [InlineData("08:00-10:00", "07 08:00", "07 10:00")]
    [InlineData("8:00 - 10:30", "07 08:00", "07 10:30")]
    [InlineData("08:00 -10:00", "07 08:00", "07 10:00")]
    [InlineData("08:00–10:00 Uhr", "07 08:00", "07 10:00")]
    [InlineData("8.00 bis 10.00", "07 08:00", "07 10:00")]
    [InlineData("0800-1000", "07 08:00", "07 10:00")]
    [InlineData("08:00:00-10:00:00", "07 08:00", "07 10:00")]
    [InlineData("8-10h", "07 08:00", "07 10:00")]
    [InlineData("8am-2pm", "07 08:00", "07 14:00")]
    [InlineData("1-3 PM", "07 13:00", "07 15:00")]
    [InlineData("11:00-1:00 pm", "07 11:00", "07 13:00")]
    [InlineData("00:00-24:00", "07 00:00", "08 00:00")]
    [InlineData("22:00-02:00", "07 22:00", "08 02:00")]
    [InlineData("14:00-16:00 CET", "07 13:00", "07 15:00")]
    [InlineData("2030-01-09 14:00-16:00", "09 14:00", "09 16:00")]
    [InlineData("09.01.2030 08:00 to 10:00", "09 08:00", "09 10:00")]
    [InlineData("2030-01-09 22:00 - 2030-01-11 06:00", "09 22:00", "11 06:00")]
    [InlineData("2030-01-09T08:00Z/2030-01-09T10:00Z", "09 08:00", "09 10:00")]
    public void A_window_opens_the_departure_and_closes_the_deadline(string cell, string opens, string closes)
    {
        Assert.Equal(opens, Read("pickup_date,pickup_time", $"2030-01-07,{cell}"));
        Assert.Equal($"-{closes}", Read("due_date,due_time", $"2030-01-07,{cell}"));
        Assert.Contains(Table("date,time", $"2030-01-07,{cell}", new()).Notices, notice => notice.StartsWith("1 time window", Ordinal));
    }

    [Theory]
    [InlineData("2030-01-07T08:00-10:00", "07 18:00")]
    [InlineData("2030-01-07 08:00:00-10:00", "07 18:00")]
    [InlineData("2030-01-07 08:00 -10:00", "07 18:00")]
    [InlineData("2030-01-07 08:00-1000", "07 18:00")]
    [InlineData("7 Jan 2030 - 08:00", "07 08:00")]
    [InlineData("2030-01-07 04:00-05:00|2030-01-07 09:00-05:00", "07 09:00|07 14:00")]
    [InlineData("2030-07-07 03:00-04:00|2030-01-07 09:00-05:00", "07 07:00|07 14:00")]
    [InlineData("2030-01-07 04:00-05:00|2030-01-07 14:00-16:00", "07 04:00|07 14:00")]
    public void An_offset_is_told_from_a_window_by_its_spelling_or_by_other_rows(string rows, string expected) =>
        Assert.Equal(expected, Read("departure", rows));

    [Theory]
    [InlineData("departure", "2030-01-07 08:00-10:00", "could be a window, or a time at UTC-10:00; write 08:00 to 10:00")]
    [InlineData("departure", "2030-01-07 22:00-06:00", "could be a window")]
    [InlineData("departure", "2030-01-07 09:00-05:00|2030-01-07 14:00-16:00", "could be a window")]
    [InlineData("date,departure", "2030-01-07,08:00-05:00", "could be a window")]
    [InlineData("date,departure", "2030-01-07,10-12 am", "is not a date and time")]
    [InlineData("date,departure", "2030-01-07,8:00-5:00", "ends before it starts")]
    public void A_window_in_doubt_rejects_its_row(string headers, string rows, string expected) =>
        Assert.Contains(expected, Table(headers, rows, new()).Rejected[0].Message);

    [Theory]
    [InlineData("departure_utc", "2030-01-07 08:00", "07 08:00")]
    [InlineData("Pickup Time (GMT)", "2030-01-07 08:00", "07 08:00")]
    [InlineData("utcDeparture", "47490.25", "07 06:00")]
    [InlineData("Departure (UTC+3)", "2030-01-07 08:00", "07 05:00")]
    [InlineData("Departure (America/New_York)", "2030-07-07 08:00", "07 12:00")]
    [InlineData("date_utc,time", "2030-01-07,08:00", "07 08:00")]
    [InlineData("departure_utc", "2030-01-07 08:00+02:00", "07 06:00")]
    [InlineData("departure_local,deadlineUtc", "2030-01-07 08:00,2030-01-07 18:00", "07 07:00-07 18:00")]
    public void A_zone_in_the_header_outranks_the_flag(string headers, string rows, string expected) =>
        Assert.Equal(expected, Read(headers, rows, new() { TimeZone = LocalZone.Find("Europe/Berlin") }));

    [Theory]
    [InlineData("Departure (EST)")]
    [InlineData("Pickup Time ET")]
    [InlineData("departure_cdt")]
    [InlineData("Departure (America/Gotham)")]
    public void An_unclear_zone_in_the_header_needs_the_flag(string header)
    {
        var options = new TripReadOptions { TimeZone = LocalZone.Find("America/New_York") };

        Assert.Contains($"the zone in '{header}' is unknown", Inputs.Refusal(() => Table(header, "2030-07-07 08:00", new())));
        Assert.Equal("07 12:00", Read(header, "2030-07-07 08:00", options));
        Assert.Contains("were read in --time-zone", Assert.Single(Table(header, "2030-07-07 08:00", options).Notices));
    }

    [Fact]
    public void A_column_of_zones_is_pointed_out() => Assert.Contains(
        "the zones in 'Time Zone' were not applied", Table("departure,Time Zone", "2030-01-07 08:00,America/Chicago", new()).Notices[^1]);

    [Theory]
    [InlineData("2030-07-06T22:00:00.000Z")]
    [InlineData("2030-07-07T00:00:00Z")]
    [InlineData("2030-07-07 00:00+02:00")]
    public void A_date_that_was_exported_as_its_midnight_keeps_its_day(string date) => Assert.Equal(
        "07 06:00-07 16:00", Read("date,time,deadline", $"{date},08:00,18:00", new() { TimeZone = LocalZone.Find("Europe/Berlin") }));

    [Fact]
    public void A_window_that_a_spreadsheet_made_a_date_rejects_its_row() =>
        Assert.Contains("is a date and no time of day", Table("date,time", "2030-01-07,2029-08-10", new()).Rejected[0].Message);

    [Fact]
    public void A_time_dated_days_away_from_its_date_gets_a_notice() => Assert.Contains(
        "1 time dated days away from the date column, such as 'time' in line 3",
        string.Concat(Table("date,time", "2030-01-07,2030-01-08 01:00|2030-01-07,2029-12-21 08:00", new()).Notices));

    [Theory]
    [InlineData("pickup_date,pickup_time,delivery_date,deliver_by", "2030-01-07,08:00,2030-01-09,14:00")]
    [InlineData("Ship Date,Ship Time,Delivery Date,Delivery Time", "2030-01-07,08:00,2030-01-09,14:00")]
    [InlineData("date,ready_date,ready_time,latest_date,latest_time", "2030-01-01,2030-01-07,0800,2030-01-09,1400")]
    [InlineData("Order Date,Order Time,Gate Date,Gate Time,dropoff_date,deadline", "2030-01-01,07:00,2030-01-07,08:00,2030-01-09,14:00")]
    [InlineData("Date of loading,Time of loading,Lieferdatum,Lieferzeit", "07.01.2030,08:00,09.01.2030,14:00")]
    [InlineData("pickup_date,pickup_window,delivery_date,delivery_window", "2030-01-07,08:00-10:00,2030-01-09,12:00-14:00")]
    [InlineData("date,time,due_date,due_time", "2030-01-07,1899-12-30 08:00:00,2030-01-09,12/31/1899 2:00 PM")]
    [InlineData("date,time,due_date,due_time", "2030-01-07,1900-01-01T08:00:00Z,2030-01-09,00.01.1900 14:00")]
    [InlineData("date,time,due_date,due_time", "2030-01-07,1970-01-01 08:00,2030-01-09,12/30/99 14:00")]
    public void A_date_and_a_time_belong_together(string headers, string rows) => Assert.Equal("07 08:00-09 14:00", Read(headers, rows));

    [Theory]
    [InlineData("Gate Time")]
    [InlineData("Gate Date")]
    public void A_mapped_column_brings_its_other_half(string header)
    {
        var options = new TripReadOptions { Columns = new Dictionary<string, string> { [TripHeaders.Departure] = header } };

        Assert.Equal("07 08:00", Read("date,Gate Date,Gate Time", "2030-01-01,2030-01-07,08:00", options));
    }

    [Theory]
    [InlineData("arrival_date,arrival_time", "2030-01-09,14:00")]
    [InlineData("delivery_date", "2030-01-09")]
    [InlineData("delivery_time", "14:00")]
    [InlineData("delivery_date,delivery_time", "2030-01-09,morning")]
    public void What_need_not_be_a_deadline_is_none(string headers, string rows) =>
        Assert.Equal("07 08:00", Read($"departure,{headers}", $"2030-01-07 08:00,{rows}"));

    [Theory]
    [InlineData("Termin,deadline", "2030-01-09,14:00", "though 'Termin' holds dates")]
    [InlineData("delivery_date,deadline", "2030-01-09,", "1 row with a deadline's date but no time of day")]
    public void A_deadline_that_may_have_lost_its_date_gets_a_notice(string headers, string rows, string expected) =>
        Assert.Contains(expected, string.Concat(Table($"departure,{headers}", $"2030-01-07 08:00,{rows}", new()).Notices));

    [Theory]
    [InlineData("Gate Date,Gate Time", "2030-01-07,08:00", "'Gate Time' was taken for the departure")]
    [InlineData("Arrival Date,Arrival Time", "2030-01-07,08:00", "no column was read as the departure")]
    [InlineData("A date,A time,B date,B time", "2030-01-07,08:00,2030-01-08,08:00", "no column was read as the departure")]
    [InlineData("pickup_date,Slot from", "2030-01-07,08:00", "read as midnight, though 'Slot from' holds times of day")]
    public void A_departure_in_doubt_gets_a_notice(string headers, string rows, string expected) =>
        Assert.Contains(expected, Table(headers, rows, new()).Notices[^1]);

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
