using System.Diagnostics.CodeAnalysis;
using VppWorker.Contracts.Plans;

namespace VppWorker.Contracts.Messages;

/// <summary>A trip was planned, or its plan changed. Each revision is complete and replaces those before it.</summary>
public sealed record PlatoonAssignment : PlannedTripDocument, ITripEvent
{
    /// <summary>An assignment whose members are yet to be set.</summary>
    public PlatoonAssignment()
    {
    }

    /// <summary>Takes over every field of the trip. The event's own are empty, for the caller to set.</summary>
    [SetsRequiredMembers]
    internal PlatoonAssignment(PlannedTripDocument trip)
        : base(trip)
    {
        Network = "";
        Pool = "";
        BatchId = "";
        PlanId = "";
        Polyline = "";
        Platoons = [];
    }

    /// <inheritdoc/>
    public required Guid EventId { get; init; }

    /// <inheritdoc/>
    public string Type => EventTypes.PlatoonAssignment;

    /// <inheritdoc/>
    public required DateTimeOffset OccurredAt { get; init; }

    /// <inheritdoc/>
    public required string Network { get; init; }

    /// <inheritdoc/>
    public required string Pool { get; init; }

    /// <inheritdoc/>
    public required string BatchId { get; init; }

    /// <summary>The plan that chose the route and the departure.</summary>
    public required string PlanId { get; init; }

    /// <summary>Rises per trip, from 1: keep the highest.</summary>
    public required int Revision { get; init; }

    /// <summary>The route's shape as an encoded polyline, with five decimals.</summary>
    public required string Polyline { get; init; }

    /// <summary>The trip's platoons in driving order; empty when it drives alone.</summary>
    public required IReadOnlyList<AssignedPlatoon> Platoons { get; init; }

    /// <summary>One of <see cref="TripStatuses"/>.</summary>
    public string Status { get; init; } = TripStatuses.Planned;

    /// <summary>What differs from the revision before, among <see cref="AssignmentChanges"/>. It is empty in a first one.</summary>
    public IReadOnlyList<string> Changes { get; init; } = [];

    /// <summary>True when the trip has lost its reason to wait or detour and is being planned again: another revision follows.</summary>
    public bool Replanning { get; init; }

    /// <summary>
    /// True when the event would have been too large for the broker, so its shapes and long lists are empty. The database has them.
    /// </summary>
    public bool Truncated { get; init; }
}

/// <summary>A platoon as one of its members sees it.</summary>
public sealed record AssignedPlatoon : PlatoonDocument
{
    /// <summary>The trip's place in driving order; 1 leads.</summary>
    public required int Position { get; init; }

    /// <summary>Where the platoon starts in the trip's nodes.</summary>
    public required int RouteIndex { get; init; }

    /// <summary>Where and when to join.</summary>
    public required RoutePoint Join { get; init; }

    /// <summary>Where and when to leave.</summary>
    public required RoutePoint Leave { get; init; }
}

/// <summary>A node of a route, and when the vehicle is there.</summary>
/// <param name="Node">The node's id.</param>
/// <param name="Lon">Its longitude; null on a planar network.</param>
/// <param name="Lat">Its latitude; null on a planar network.</param>
/// <param name="Time">When the vehicle passes it.</param>
public sealed record RoutePoint(string Node, double? Lon, double? Lat, DateTimeOffset Time);
