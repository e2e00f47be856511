using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Commands;

public sealed class PlanCommandTests : IDisposable
{
    private const string Files = "--network edges.csv --trips trips.csv";

    private readonly Scratch scratch = new();

    public PlanCommandTests()
    {
        scratch.Write("edges.csv", """
            from,to,length_m,duration_s,from_x,from_y,to_x,to_y
            1,3,1000,60,0,0,900,400
            2,3,1000,60,0,800,900,400
            3,4,1000,60,900,400,1900,400
            """);
        scratch.Write("trips.csv", """
            trip_id,origin_node,destination_node,earliest_departure
            a,1,4,2030-01-07 07:00
            b,2,4,2030-01-07 07:02
            c,4,1,2030-01-07 07:00
            d,1,4,early
            """);
    }

    [Fact]
    public async Task The_plan_goes_to_standard_output_and_the_summary_to_standard_error_in_any_culture()
    {
        ProcessResult result = await scratch.RunAsync(
            $"plan {Files} --eta 0.8 --time-zone Europe/Berlin", new("LC_ALL", "de_DE.UTF-8"), new("TZ", "Asia/Tokyo"));

        PlanDocument plan = Scratch.Parse(result.EnsureSuccess().Output);
        Assert.Equal((3800, 4000, 5), (plan.Cost, plan.SoloCost, plan.Options.MaxPlatoonSize));
        Assert.Contains("\"departure\":\"2030-01-07T06:02:00.000Z\"", result.Output);
        Assert.Equal(
            ["d invalid line 5", "c no_route line 4"], plan.Rejected.Select(trip => $"{trip.TripId} {trip.Code} {trip.Message[..6]}"));
        Assert.Contains("Planned 2 of 4 trips", result.Error);
        Assert.Contains("5.00% (modelled): cost 3,800 against 4,000", result.Error);
        Assert.Contains("1 trip, 2 min on average", result.Error);
        Assert.Contains("1 no_route", result.Error);
    }

    [Fact]
    public async Task A_route_only_plan_can_have_a_bound_and_a_timed_one_cannot()
    {
        ProcessResult routeOnly = await scratch.RunAsync($"plan {Files} --route-only --bound --lanes 3");
        ProcessResult timed = await scratch.RunAsync($"plan {Files} --bound");

        PlanDocument plan = Scratch.Parse(routeOnly.EnsureSuccess().Output);
        Assert.InRange(plan.LowerBound!.Value, plan.Cost - 0.01, plan.Cost);
        Assert.Equal(3, plan.Options.Lanes);
        Assert.Matches(@"within 0\.[01]% of the best possible saving", routeOnly.Error);
        Assert.NotEqual(0, timed.ExitCode);
        Assert.Contains("--bound must be left out unless the plan is route-only", timed.Error);
    }

    [Fact]
    public async Task Trips_without_times_give_a_route_only_plan()
    {
        scratch.Write("trips.csv", "origin_node,destination_node\n1,4\n2,4");

        PlanDocument plan = await scratch.PlanAsync(Files);

        Assert.Equal((true, 0, 3900), (plan.Options.RouteOnly, plan.Options.MaxPlatoonSize, plan.Cost));
        Assert.All(plan.Trips, trip => Assert.Null(trip.Departure));
    }

    [Fact]
    public async Task When_every_trip_is_rejected_the_plan_says_why_and_the_exit_code_is_2()
    {
        scratch.Write("trips.csv", "origin_node,destination_node\n1,nowhere");

        ProcessResult result = await scratch.RunAsync($"plan {Files} --out plan.json");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Equal("unknown_node", Scratch.Parse(File.ReadAllText(scratch.PathOf("plan.json"))).Rejected[0].Code);
    }

    [Theory]
    [InlineData("", "name a command")]
    [InlineData("paln", "did you mean plan?")]
    [InlineData("migrate ConnectionStrings:RabbitMq=amqp://u:secret@localhost/", "argument 'ConnectionStrings:RabbitMq'. Only 'vpp run'")]
    [InlineData("migrate --ConnectionStrings:Postgres=Password=secret", "flag '--ConnectionStrings:Postgres'. Only 'vpp run'")]
    [InlineData("migrate amqp://u:sec=ret@localhost/", "argument 'amqp://...'. See")]
    [InlineData("plan --trips trips.csv", "--network")]
    [InlineData($"plan {Files} --efort 2", "did you mean --effort?")]
    [InlineData($"plan {Files} --eta 0,9", "--eta must be a number")]
    [InlineData($"plan {Files} --max-delay -1", "--max-delay must be between")]
    [InlineData($"plan {Files} --algorithm best", "--algorithm must be one of auto")]
    [InlineData($"plan {Files} --time-zone Mars", "--time-zone must be a zone")]
    [InlineData($"plan {Files} --platoon-roads motorways", "--platoon-roads must be")]
    [InlineData($"plan {Files} --out trips.csv", "already uses that file")]
    [InlineData($"plan {Files} --out no/plan.json", "there is no folder no")]
    [InlineData("plan --network missing.csv --trips trips.csv", "missing.csv: no such file")]
    [InlineData("plan --network trips.csv --trips edges.csv", "trips.csv: this is not a network")]
    public async Task A_mistake_gets_one_line_and_exit_code_2(string arguments, string expected)
    {
        ProcessResult result = await scratch.RunAsync(arguments);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(expected, Assert.Single(result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public async Task Help_has_examples_and_the_version_is_printed()
    {
        Assert.Contains("Examples:", (await scratch.RunAsync("network convert --help")).EnsureSuccess().Output);
        Assert.Matches(@"^\d+\.\d+\.\d+", (await scratch.RunAsync("--version")).EnsureSuccess().Output);
    }

    [Fact]
    public async Task A_signal_ends_the_search_and_keeps_the_plan_so_far()
    {
        File.Copy(Repository.PathOf("samples/network.csv"), scratch.PathOf("edges.csv"), overwrite: true);
        File.Copy(Repository.PathOf("samples/trips.csv"), scratch.PathOf("trips.csv"), overwrite: true);
        await using ChildProcess process = scratch.Start($"plan {Files} --effort 100000 --time-limit 600");
        await process.WaitForLogAsync("Network:");

        PlanDocument plan = Scratch.Parse((await process.TerminateAsync()).EnsureSuccess().Output);

        Assert.Equal(StopReasons.Cancelled, plan.StopReason);
        Assert.Empty(plan.Rejected);
        Assert.InRange(plan.Cost, 1, plan.SoloCost);
    }

    public void Dispose() => scratch.Dispose();
}
