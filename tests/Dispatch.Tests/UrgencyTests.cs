using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Windows;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class UrgencyTests
{
    private readonly WindowFiller windows = new(open: null, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000));

    [Fact]
    public void An_urgent_trip_shares_a_small_window()
    {
        Add(others: 50, urgent: 0);
        Add(others: 0, urgent: 1);

        Assert.Equal(("", "Urgent 51"), State());
    }

    [Fact]
    public void An_urgent_trip_goes_at_once_and_leaves_the_bulk_in_its_window()
    {
        Add(others: 1500, urgent: 0);
        Add(others: 0, urgent: 1);

        Assert.Equal(("Urgent 1", "Bookings 1500"), State());
    }

    [Fact]
    public void Bulk_does_not_get_into_the_window_of_an_urgent_trip()
    {
        Add(others: 0, urgent: 1);
        Add(others: 1500, urgent: 0);

        Assert.Equal(("Urgent 1", "Bookings 1500"), State());
    }

    [Fact]
    public void Urgent_trips_are_taken_out_of_a_large_batch()
    {
        Add(others: 2500, urgent: 2);

        Assert.Equal(("Urgent 2, Bookings 2000", "Bookings 500"), State());
    }

    private static string Describe(Window? window) => $"{window?.Task.Kind} {window?.TripCount}";

    private (string Closed, string Open) State() => (string.Join(", ", windows.Closed.Select(Describe)), Describe(windows.Open));

    private void Add(int others, int urgent)
    {
        List<Trip> trips = [.. Enumerable.Range(0, others + urgent).Select(_ => Trip(Guid.NewGuid().ToString(), "m0", "m6", 0))];
        var batch = new Batch(new BatchStamp(1, "b", null, Start, null), "roads", trips.ConvertAll(trip => new Booking(trip)), [], []);
        windows.Add(batch, Urgency.None with { TripIds = trips.Skip(others).Select(trip => trip.Id).ToHashSet() }, Start);
    }
}
