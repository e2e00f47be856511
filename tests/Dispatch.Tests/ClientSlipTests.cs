using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class ClientSlipTests
{
    private readonly Desk desk = new(Trunk);

    [Fact]
    public async Task A_cancellation_says_so_only_if_the_pool_has_never_heard_of_its_trip()
    {
        await desk.PlanAsync(Batch(Trip("published", "m0", "m6", 0)));
        await desk.SendAsync(Batch(Trip("waiting", "m0", "m6", 0)));

        await desk.SendAsync(Cancel("published", "waiting", "in-another-pool"));
        await desk.SendAsync(Cancel("published"));

        Assert.Equal(3, desk.Seen.Cancelled.Count);
        Assert.Equal(["in-another-pool"], desk.Seen.CancelledUnknown);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_loses_to_a_sent_at_in_the_future_is_told_about_the_clock(bool isPublished)
    {
        await desk.SendAsync(Batch(Trip("a", "m0", "m6", 0)) with { SentAt = desk.Now.AddHours(2) });
        if (isPublished)
            await desk.AdvanceToAsync(desk.Now.AddSeconds(31));

        await desk.SendAsync(Cancel("a"));

        Assert.Equal("superseded", Assert.Single(desk.Seen.Rejections).Code);
        Assert.Contains("its sender's clock is 7200 s ahead", desk.Seen.LastRejectionMessage);
    }

    [Fact]
    public async Task What_loses_because_it_is_old_hears_nothing_of_clocks()
    {
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0)) with { SentAt = desk.Now.AddSeconds(2) });

        await desk.SendAsync(Cancel("a") with { SentAt = desk.Now.AddHours(-2) });

        Assert.EndsWith("Send a later sentAt.", desk.Seen.LastRejectionMessage);
    }
}
