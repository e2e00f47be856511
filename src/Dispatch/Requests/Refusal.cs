using System.Text.Json;
using VppWorker.Solver.Plans;
using static System.FormattableString;

namespace VppWorker.Dispatch.Requests;

/// <summary>Why a trip, an amendment or a cancellation is not honoured.</summary>
/// <param name="TripId">The trip's id.</param>
/// <param name="Code">The kind of fault, as clients know it.</param>
/// <param name="Message">Names the field, the value and the likely fix.</param>
internal sealed record Refusal(string TripId, string Code, string Message)
{
    /// <summary>The code of a solver's reason is its name in snake case, such as <c>no_route</c>.</summary>
    public static Refusal Of(RejectedTrip trip) =>
        new(trip.Id, JsonNamingPolicy.SnakeCaseLower.ConvertName(trip.Reason.ToString()), trip.Message);

    public static Refusal UnknownNetwork(string tripId, string network) => new(
        tripId,
        "unknown_network",
        $"network: '{network}' has not been imported. Check the name or run `vpp network import`, then send a new batch.");

    public static Refusal AlreadyDeparted(string tripId, DateTimeOffset departure) => new(
        tripId,
        "already_departed",
        $"The trip was to leave at {Text(departure)}. If it has not left, send it with \"notDeparted\": true. "
            + "Under way, only its latestArrival, destination, canLead and canFollow can change.");

    public static Refusal SupersededByVersion(string tripId, VersionOrder order) => Superseded(tripId, "a version", order);

    public static Refusal SupersededByCancellation(string tripId, VersionOrder order) => Superseded(tripId, "a cancellation", order);

    public static Refusal SupersededByReport(string tripId, VersionOrder order) => Superseded(tripId, "a report", order);

    public static Refusal UnknownTrip(Report report, bool isCancelled) => new(
        report.Name,
        "unknown_trip",
        isCancelled
            ? "The report is of a trip that has been cancelled."
            : "The report is of a trip that has no assignment in this pool. Check tripId and pool, or report again once it has one.");

    public static Refusal OffRoute(Report report, string tripId)
    {
        string place = report.Place.Coordinate is { } point ? Invariant($"lon {point.X}, lat {point.Y}") : $"node '{report.Place.Node}'";
        return new Refusal(
            tripId,
            "off_route",
            $"The report's {place} is not on the trip's route. If the next position agrees with it, the trip gets a new route from there.");
    }

    public static Refusal FarFromPlan(Report report, DateTimeOffset planned) => new(
        report.TripId,
        "invalid",
        $"at: {Text(report.At)} is over {Report.MostDeviation.Days} days from the planned {Text(planned)}. Check the date and tripId.");

    public static Refusal PlanningFailed(string tripId) => new(
        tripId,
        "planning_failed",
        "The worker kept failing on this trip. Its log has the cause; send the trip again once that is mended.");

    public static Refusal BetweenNetworks(string tripId, string node) => new(
        tripId,
        "no_route",
        $"The network's new version closes the route after node '{node}', and lacks roads that the trip has driven. "
            + "Cancel it, and book what remains.");

    /// <summary>The same fault, found when a trip was to be carried over to a new version of its network.</summary>
    public Refusal OnNewNetwork() =>
        this with { Message = $"The assignment does not hold on the network's new version, and the trip has no other. {Message}" };

    private static Refusal Superseded(string tripId, string winner, VersionOrder order)
    {
        string message = $"sentAt: {winner} of the trip sent at {Text(order.SentAt)} stands. Send a later sentAt.";
        if (order.ClockAhead is { } ahead)
        {
            message += $" It arrived at {Text(order.ReceivedAt)}, "
                + Invariant($"so its sender's clock is {ahead.TotalSeconds:0} s ahead, or names the wrong zone.");
        }

        return new Refusal(tripId, "superseded", message);
    }

    private static string Text(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.fff'Z'}");
}
