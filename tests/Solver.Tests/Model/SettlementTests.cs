using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Model;

/// <summary>The platoon p, q, r on one road of cost 1,000, where each follower saves 150.</summary>
public class SettlementTests
{
    private static readonly Schedule Drive =
        Schedule.Of(Cases.Network(("a", "b", 1000, 60)), new PublishedTrip("any", ["a", "b"], Cases.Start, Cases.Start));

    private static readonly Platoon Platoon = PlatoonStretches.Along(Drive, 0..1, [new("p", 0), new("q", 0), new("r", 0)]);

    [Theory]
    [InlineData(0, 900, 900)]
    [InlineData(60, 960, 900)]
    [InlineData(160, 1000, 930)]
    [InlineData(400, 1100, 1000)]
    public void Each_gets_an_equal_part_and_the_others_cover_one_that_would_pay_more_than_alone(double timeCost, double own, double others)
    {
        var bills = Settle(Stake("p") with { TimeCost = Cost.FromFigure(timeCost) }, Stake("q"), Stake("r"));

        Assert.Equal([1000 + timeCost, 850, 850], bills.Select(bill => bill.Cost.Figure));
        Assert.Equal([own, others, others], bills.Select(bill => bill.Share.Figure));
    }

    [Fact]
    public void Newcomers_behind_an_earlier_trip_keep_all_that_they_save()
    {
        var bills = Settle(Stake("q"), Stake("r"));

        Assert.All(bills, bill => Assert.Equal((850, true), (bill.Share.Figure, bill.FollowsOutsider)));
    }

    [Fact]
    public void A_settled_share_stays_while_the_unsettled_can_pay_the_rest()
    {
        var bills = Settle(Stake("p") with { SettledShare = Cost.FromFigure(800) }, Stake("q"), Stake("r"));

        Assert.Equal([800, 950, 950], bills.Select(bill => bill.Share.Figure));
    }

    private static Stake Stake(string id) => new(id, Drive, [Platoon], Cost.Zero, Cost.FromFigure(1000));

    private static IReadOnlyList<Bill> Settle(params Stake[] stakes) => new Settlement(new CostModel(0.85), stakes).Bills;
}
