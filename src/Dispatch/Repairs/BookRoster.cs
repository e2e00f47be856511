using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>A book's assignments, as a <see cref="PlatoonRoster"/> edits them.</summary>
internal sealed class BookRoster(TripBook book) : IRosteredTrips
{
    public bool IsLoaded(string tripId) => book.IsLoaded(tripId);

    public IReadOnlyList<Platoon> PlatoonsOf(string tripId) => book.AssignmentOf(tripId)?.Platoons ?? [];

    public void SetPlatoons(string tripId, IReadOnlyList<Platoon> platoons) =>
        book.Put(book.AssignmentOf(tripId)! with { Platoons = platoons });

    public Schedule ScheduleOf(string tripId) => book.ScheduleOf(book.AssignmentOf(tripId)!);

    public Role RoleOf(string tripId) => book.AssignmentOf(tripId)?.Role ?? Role.Neither;
}
