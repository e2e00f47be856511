using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>What a trip file holds. Every row is in one of the two lists.</summary>
/// <param name="Trips">The rows that could be read, in the file's order.</param>
/// <param name="Rejected">The others, each with its line and cause.</param>
/// <param name="Notices">What was assumed or ignored.</param>
internal sealed record TripTable(IReadOnlyList<Trip> Trips, IReadOnlyList<RejectedTripDocument> Rejected, IReadOnlyList<string> Notices)
{
    /// <summary>The ids that were made from row numbers, since the file gave none.</summary>
    public IReadOnlySet<string> GeneratedIds { get; init; } = new HashSet<string>();

    /// <summary>The line of each of <see cref="Trips"/>; empty for a batch.</summary>
    public IReadOnlyList<int> Lines { get; init; } = [];

    /// <summary>By trip, when it is booked in a simulation, where the file says so.</summary>
    public IReadOnlyDictionary<string, DateTimeOffset> BookingTimes { get; init; } = new Dictionary<string, DateTimeOffset>();

    /// <summary>False when no row gives a time, which implies a route-only plan.</summary>
    public required bool HasTimes { get; init; }

    /// <summary>True when some row gives a departure, even one that could not be read.</summary>
    public bool HasDepartures { get; init; }

    /// <summary>The batch, with its id, pool and cancellations, if the file was one.</summary>
    public TripBatch? Batch { get; init; }

    /// <summary>The columns or fields that were used. A notice names the others.</summary>
    public FieldTally Fields { get; init; } = new();

    /// <summary>How to read an origin that is two coordinates in one cell, where a flag or its header says so.</summary>
    public CoordinateOrder? OriginOrder { get; init; }

    public CoordinateOrder? DestinationOrder { get; init; }

    /// <summary>What was read and assumed, for the user.</summary>
    public IEnumerable<string> ReportLines() =>
    [
        FormattableString.Invariant($"Trips: {Trips.Count + Rejected.Count:N0} ({(Batch is null ? "table" : "JSON batch")})"),
        .. Fields.Lines(),
        .. Notices.Select(notice => $"notice: {notice}"),
    ];

    public TripTable WithNotice(string notice) => this with { Notices = [.. Notices, notice] };

    /// <summary>Rejects the rows of a table for which there is a fault.</summary>
    public TripTable Rejecting(Func<Trip, string?> faultOf)
    {
        List<Trip> trips = [];
        List<int> lines = [];
        List<RejectedTripDocument> rejected = [.. Rejected];
        foreach ((Trip trip, int line) in Trips.Zip(Lines))
        {
            if (faultOf(trip) is { } fault)
            {
                rejected.Add(new RejectedTripDocument(trip.Id, RejectionCodes.Invalid, $"line {line}: {fault}."));
                continue;
            }

            trips.Add(trip);
            lines.Add(line);
        }

        return this with { Trips = trips, Lines = lines, Rejected = rejected };
    }
}
