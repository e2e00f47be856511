using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Model;

/// <summary>
/// Vehicles on the line a, b, c, d, all timed to meet. A platoon is written as its nodes, a colon and its members in order.
/// </summary>
public class PlatoonFormingTests
{
    private static readonly RoadNetwork Line = Cases.Network(("a", "b", 1000, 60), ("b", "c", 1000, 60), ("c", "d", 1000, 60));

    [Fact]
    public void A_joiner_falls_in_behind_and_the_platoon_is_cut_where_its_members_change() =>
        Assert.Equal(["ab:qr", "bc:qrp", "cd:qr"], Form(5, 1, On("p", "bc"), On("q", "abcd"), On("r", "abcd")));

    [Fact]
    public void Of_lone_vehicles_the_one_with_company_for_longest_leads() =>
        Assert.Equal(["ab:qp", "bcd:qr"], Form(5, 1, On("p", "ab"), On("q", "abcd"), On("r", "bcd")));

    [Fact]
    public void A_full_platoon_stays_whole() =>
        Assert.Equal(["abcd:qr"], Form(2, 1, On("p", "bc"), On("q", "abcd"), On("r", "abcd")));

    [Theory]
    [InlineData(1.0, new[] { 5 })]
    [InlineData(0.96, new[] { 3, 3 })]
    public void Six_make_two_platoons_only_if_leaders_save(double leaderEta, int[] sizes) =>
        Assert.Equal(sizes, Form(5, leaderEta, [.. "pqrstu".Select(id => On($"{id}", "ab"))]).Select(text => text.Length - "ab:".Length));

    [Fact]
    public void One_that_can_only_lead_takes_the_front_and_one_that_can_do_neither_stays_out()
    {
        var platoons = Form(
            5, 1, On("p", "abcd"), On("q", "abcd", Role.FollowOnly), On("r", "bc", Role.LeadOnly), On("s", "ab", Role.Neither));

        Assert.Equal(["ab:pq", "bc:rpq", "cd:pq"], platoons);
    }

    [Fact]
    public void Followers_without_a_leader_form_nothing() =>
        Assert.Empty(Form(5, 1, On("p", "ab", Role.FollowOnly), On("q", "ab", Role.FollowOnly)));

    [Theory]
    [InlineData(30, "abc:pq")]
    [InlineData(31, "ab:pq")]
    public void A_platoon_runs_on_through_a_stop_where_all_wait_equally_long(int seconds, string platoon) =>
        Assert.Equal([platoon], Form(5, 1, Waiting(On("p", "abc"), 30), Waiting(On("q", "abc"), seconds)));

    private static Candidate Waiting(Candidate trip, int seconds) =>
        trip with { Schedule = trip.Schedule with { Waits = [new Wait(1, TimeSpan.FromSeconds(seconds))] } };

    private static Candidate On(string id, string nodes, Role role = Role.Either)
    {
        var departure = Cases.Start.AddMinutes(nodes[0] - 'a');
        var published = new PublishedTrip(id, [.. nodes.Select(node => $"{node}")], departure, departure);
        return new Candidate(id, Schedule.Of(Line, published), role);
    }

    private static string[] Form(int sizeLimit, double leaderEta, params Candidate[] trips) =>
    [
        .. PlatoonForming.Form(Line, trips, [], new CostModel(0.9, leaderEta), sizeLimit)
            .Select(platoon => $"{string.Concat(platoon.Nodes)}:{string.Concat(platoon.Members.Select(member => member.TripId))}")
            .Order(StringComparer.Ordinal),
    ];
}
