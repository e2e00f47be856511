using Microsoft.Extensions.Configuration;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Messages;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Hosting;

namespace VppWorker.Integration.Tests.Commands;

/// <summary>Stops, prices and drivers' hours, from the files and flags to the plan and its summary.</summary>
public sealed class FreightCommandTests : IDisposable
{
    private const string Files = "--network edges.csv --trips trips.csv";

    private readonly Scratch scratch = new();

    public FreightCommandTests()
    {
        // Three hours to the stop, and three more after it.
        scratch.Write("edges.csv", """
            from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat
            A,P,240000,10800,8,48,8,50
            P,B,240000,10800,8,50,8,52
            """);
        scratch.Write("stops.csv", "name,lat,lon\nHeide,50.001,8\nFar,40,8");
        scratch.Write("trips.csv", """
            trip_id,from,to,departure,fleet,can_lead
            a,A,B,2030-01-07T06:00:00Z,North,no
            b,A,B,2030-01-07T06:10:00Z,South,yes
            """);
    }

    [Fact]
    public async Task Under_a_preset_drivers_take_their_break_at_a_stop_and_the_saving_is_in_money()
    {
        ProcessResult result = (await scratch.RunAsync($"plan {Files} --stops stops.csv --preset eu")).EnsureSuccess();

        PlanDocument plan = Scratch.Parse(result.Output);
        DateTimeOffset reached = new(2030, 1, 7, 9, 10, 0, TimeSpan.Zero);
        var expected = new WaitDocument(1, 2700)
        {
            Start = reached,
            End = reached.AddMinutes(45),
            Reason = WaitReasons.Break,
            Node = "P",
            StopName = "Heide",
            Lon = 8,
            Lat = 50,
        };
        Assert.All(plan.Trips, trip => Assert.Equal(expected, Assert.Single(trip.Waits)));
        Assert.All(plan.Platoons, platoon => Assert.Equal("b", platoon.Members[0].TripId));

        // A tenth of 480 km at 0.50, less ten minutes at 6 an hour.
        Assert.Equal(new MoneySaving(Fuel: 24, Time: 1, Net: 23), plan.MoneySaved);
        Assert.Contains("fuel 24.00 saved, time 1.00 spent, net 23.00", result.Error);
        Assert.Contains("'South' is owed 12.00, 'North' owes 12.00", result.Error);
        Assert.Contains("2 breaks and 0 rests under the EU rules", result.Error);
        Assert.DoesNotContain("--preset", result.Error);
        Assert.Empty(Schemas.FaultsOf(result.Output, "plan.json"));
    }

    [Fact]
    public async Task A_flag_wins_over_a_preset_in_either_order()
    {
        PlanOptions options = (await scratch.PlanAsync($"{Files} --cost-per-hour 0 --preset US --max-platoon-size 0")).Options;

        Assert.Equal(("us", "us", 0.5), (options.Preset, options.DriverRules, options.CostPerKm));
        Assert.Equal((0, 0), (options.CostPerHour, options.MaxPlatoonSize));
    }

    [Fact]
    public async Task A_tour_that_holds_a_leg_up_for_hours_gets_a_notice()
    {
        scratch.Write("held.csv", "id,from,to,departure,truck\n1,A,P,2030-01-07T06:00Z,Reefer\n2,P,B,2030-01-07T06:00Z,Reefer");
        scratch.Write("timed.csv", "id,from,to,departure,truck\n1,A,P,2030-01-07T06:00Z,T1\n2,P,B,2030-01-07T08:30Z,T1");

        ProcessResult held = (await scratch.RunAsync("plan --network edges.csv --trips held.csv")).EnsureSuccess();
        ProcessResult timed = (await scratch.RunAsync("plan --network edges.csv --trips timed.csv")).EnsureSuccess();

        Assert.Contains("1 trip held up 2 hours or more by a vehicle's earlier legs, such as '2' for 3.0 h by 'Reefer'", held.Error);
        Assert.DoesNotContain("held up", timed.Error);
    }

    [Fact]
    public async Task Hours_that_are_repeated_for_a_later_time_and_a_break_off_the_stops_are_pointed_out()
    {
        const string Header = "id,from,to,departure,truck,driven_today_h\n1,A,P,2030-01-07T06:00Z,T1,0\n";
        scratch.Write("repeated.csv", $"{Header}2,P,B,2030-01-07T09:00Z,T1,0");
        scratch.Write("back.csv", $"{Header}2,A,P,2030-01-07T06:00Z,T1,0");
        scratch.Write("far.csv", $"{Header}2,P,B,2030-01-07T06:00Z,T1,\n3,A,P,2030-01-07T06:01Z,T1,");

        ProcessResult repeated = (await scratch.RunAsync("plan --network edges.csv --trips repeated.csv --preset eu")).EnsureSuccess();
        ProcessResult back = (await scratch.RunAsync("plan --network edges.csv --trips back.csv --preset us")).EnsureSuccess();
        ProcessResult far = (await scratch.RunAsync("plan --network edges.csv --trips far.csv --preset eu")).EnsureSuccess();

        Assert.Contains("stated again for a later time on 1 trip, such as '2'", repeated.Error);
        Assert.DoesNotContain("stated again", back.Error);
        Assert.DoesNotContain("has a break or a rest where", back.Error);
        Assert.Contains("the empty run before 1 trip, such as '3', has a break or a rest where the network has no stop", far.Error);
    }

    [Theory]
    [InlineData("--preset eu", "1,2")]
    [InlineData("--preset us", "2,3")]
    [InlineData("--preset us --weight 40 --height 4", "1,2")]
    public async Task A_preset_reads_a_map_for_its_own_truck(string flags, string expectedEdge)
    {
        scratch.Write("map.osm", """
            <osm><node id="1" lat="40" lon="-80"/><node id="2" lat="40" lon="-80.01"/><node id="3" lat="40" lon="-80.02"/>
            <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="motorway"/><tag k="maxheight" v="13'4"/></way>
            <way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="motorway"/><tag k="maxweight" v="40 st"/></way></osm>
            """);

        ProcessResult result = (await scratch.RunAsync($"network convert map.osm --out - {flags}")).EnsureSuccess();

        Assert.StartsWith(expectedEdge, Assert.Single(result.Output.Trim().Split('\n').Skip(1)));
    }

    [Fact]
    public void A_setting_wins_over_a_preset()
    {
        IConfiguration settings = new ConfigurationBuilder().AddCommandLine(["Planning:CostPerHour=40", "Planning:Preset=EU"]).Build();

        PlanOptions options = new WorkerSettings(settings).Planning;

        Assert.Equal(("eu", "eu", 40, 6), (options.Preset, options.DriverRules, options.CostPerHour, options.CostPerHourAtOrigin));
    }

    [Fact]
    public async Task A_plan_without_rules_or_prices_says_what_that_means_in_one_line()
    {
        ProcessResult result = (await scratch.RunAsync($"plan {Files}")).EnsureSuccess();

        string line = Assert.Single(result.Error.Split('\n'), line => line.Contains("--preset", StringComparison.Ordinal));
        Assert.Contains("2 trips drive over 4.5 hours at a stretch, and trips wait 5 min on average", line);
    }

    [Fact]
    public async Task Rules_on_a_network_without_stops_get_a_warning_and_no_stop_rejections()
    {
        ProcessResult result = await scratch.RunAsync($"plan {Files} --driver-rules eu");

        Assert.Contains("the network has no stops", result.Error);
        Assert.Equal(["no_stop", "no_stop"], Scratch.Parse(result.Output).Rejected.Select(trip => trip.Code));
    }

    [Fact]
    public async Task A_platoon_of_seconds_gets_a_hint_at_the_flag_that_leaves_it_out()
    {
        scratch.Write("edges.csv", "from,to,length_m,duration_s,from_x,from_y,to_x,to_y\nA,B,20,2.4,0,0,20,0");

        ProcessResult hinted = await scratch.RunAsync($"plan {Files}");
        ProcessResult limited = await scratch.RunAsync($"plan {Files} --min-platoon-seconds 60");

        Assert.Contains("--min-platoon-seconds", hinted.Error);
        Assert.Empty(Scratch.Parse(limited.Output).Platoons);
        Assert.DoesNotContain("--min-platoon-seconds", limited.Error);
    }

    [Theory]
    [InlineData($"{Files} --preset uk", "--preset must be eu or us")]
    [InlineData($"{Files} --cost-per-hour 30", "--cost-per-hour must be 0 unless costPerKm")]
    [InlineData($"{Files} --min-platoon-seconds -1", "--min-platoon-seconds must be between")]
    [InlineData($"{Files} --driver-rules eu --route-only", "--driver-rules must be none in a route-only plan")]
    [InlineData($"{Files} --stops stops.csv --out stops.csv", "already uses that file")]
    [InlineData($"{Files} --stops trips.csv", "trips.csv: a table of stops needs")]
    [InlineData("--network edges.csv --trips edges.csv --preset eu", "No column of edges.csv was read as earliest_departure")]
    public async Task A_bad_value_gets_one_line_that_names_it(string flags, string expected)
    {
        ProcessResult result = await scratch.RunAsync($"plan {flags}");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    public void Dispose() => scratch.Dispose();
}
