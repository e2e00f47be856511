using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Reports;

/// <summary>Says which trip a report is of, also where it names only a vehicle.</summary>
internal sealed class CurrentLegs(TripBook book)
{
    /// <summary>A leg that has sent nothing for so long, and was to have ended, is taken to be over.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromHours(2);

    private ILookup<string?, string> legs = Array.Empty<string>().ToLookup(string? (tripId) => tripId);

    /// <summary>Loads the trips and tracks that the reports can be of.</summary>
    public async Task LoadAsync(IReadOnlyList<Report> reports, DateTimeOffset now)
    {
        IEnumerable<string?> vehicles = reports.Where(report => report.TripId.Length == 0).Select(report => report.VehicleId);
        legs = (await book.FindLegsAsync(vehicles, from: now - Report.MostDeviation))
            .SelectMany(vehicle => vehicle)
            .OrderBy(leg => leg.Departure)
            .ToLookup(leg => leg.Trip.VehicleId, leg => leg.TripId);
        string[] tripIds = [.. reports.Select(report => report.Name).Concat(legs.SelectMany(vehicle => vehicle))];
        await book.LoadAsync(tripIds);
        await book.Tracks.LoadAsync(tripIds.Where(tripId => book.AssignmentOf(tripId) is { HasArrived: false }), now);
    }

    /// <summary>The vehicle's first leg that is not over; null if it has none.</summary>
    public string? TripOf(Report report)
    {
        if (report.TripId.Length > 0)
            return report.TripId;
        return legs.Contains(report.VehicleId) ? legs[report.VehicleId].FirstOrDefault(tripId => !IsOver(tripId, report.At)) : null;
    }

    private bool IsOver(string tripId, DateTimeOffset time)
    {
        Assignment leg = book.AssignmentOf(tripId)!;
        if (leg.HasArrived)
            return true;
        if (book.Tracks[leg] is not { } track)
            return time > leg.Arrival + (legs[leg.Trip.VehicleId].Last() == tripId ? Silence : TimeSpan.Zero);
        return (track.Reached.Count == leg.Trip.Nodes.Count - 1 && track.Departure is not null)
            || (time > leg.Arrival && time.ToUnixTimeMilliseconds() - track.At > Silence.TotalMilliseconds);
    }
}
