using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Drafts;

/// <summary>With the options, the network version and the work done, all that produced a plan.</summary>
internal sealed record PlanInput
{
    public required DateTimeOffset NotBefore { get; init; }

    public required IReadOnlyList<Trip> Trips { get; init; }

    /// <summary>Trips that were refused before the solve.</summary>
    public required IReadOnlyList<Refusal> Refused { get; init; }

    /// <summary>The <see cref="Assignment.Id"/> of each revision that was in force.</summary>
    public required IReadOnlyList<long> Published { get; init; }

    /// <summary>Those of them that were planned on an earlier version of the network, and can be joined on this one.</summary>
    public IReadOnlyList<long> CarriedOver { get; init; } = [];

    /// <summary>False when the published trips only kept their vehicles busy.</summary>
    public required bool MayJoin { get; init; }

    /// <summary>What a change must gain for each trip that it takes off its standing plan.</summary>
    public Cost Disturbance { get; init; }

    /// <summary>The one way from what a plan records to what the solver gets, which is what makes a replay exact.</summary>
    /// <param name="network">The version to plan on.</param>
    /// <param name="options">The options to plan with.</param>
    /// <param name="published">The revisions that <see cref="Published"/> names.</param>
    public PlanningProblem ToProblem(NetworkVersion network, PlanningOptions options, IReadOnlyList<Assignment> published)
    {
        HashSet<long> carriedOver = [.. CarriedOver];
        bool IsJoinable(Assignment trip) => MayJoin && (trip.NetworkId == network.Id || carriedOver.Contains(trip.Id)) && !trip.Replanning;

        return new PlanningProblem(network.Roads, Trips, options)
        {
            NotBefore = NotBefore,
            Disturbance = Disturbance,
            PublishedTrips = [.. published.Select(trip => ToPublished(trip, IsJoinable(trip)))],
            PublishedPlatoons = PlatoonsAhead([.. published.Where(IsJoinable)]),
        };
    }

    private static PublishedTrip ToPublished(Assignment trip, bool isJoinable) =>
        new(trip.TripId, isJoinable ? trip.Trip.Nodes : [], trip.Departure, trip.Arrival)
        {
            VehicleId = trip.Trip.VehicleId,
            SkippedAtStart = trip.Trip.SkippedAtStart,
            SkippedAtEnd = trip.Trip.SkippedAtEnd,
            Waits = isJoinable ? trip.Trip.Waits : [],
            Delays = isJoinable ? trip.Trip.Delays : [],
            CanLead = trip.Request.CanLead,
            CanFollow = trip.Request.CanFollow,
            Leg = trip.Trip.VehicleId is null ? null : new PublishedLeg(trip.Request, trip.Terms, trip.Trip.Timeline, trip.Trip.Approach),
        };

    /// <summary>The platoons that have not ended, each once. A trip that is planned anew gives up its seat in them.</summary>
    private List<Platoon> PlatoonsAhead(List<Assignment> published)
    {
        HashSet<string> plannedAnew = [.. Trips.Select(trip => trip.Id)];
        Dictionary<string, Role> roles = published.ToDictionary(trip => trip.TripId, trip => trip.Role);
        return
        [
            .. published
                .SelectMany(trip => trip.Platoons)
                .Where(platoon => platoon.End >= NotBefore)
                .Distinct(PlatoonStretches.Comparer)
                .Select(platoon => platoon.Keeping(tripId => !plannedAnew.Contains(tripId), RoleOf))
                .OfType<Platoon>(),
        ];

        // A platoon with a member that is not among the published trips cannot be joined, so that member's role does not matter.
        Role RoleOf(string tripId) => roles.GetValueOrDefault(tripId, Role.Either);
    }
}
