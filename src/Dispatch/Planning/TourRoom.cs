using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>
/// Finds the published legs that must move, so that a window's trips fit into their vehicles' tours. It frees one leg after another, as
/// each turns out to be in the way, and for each vehicle keeps the fewest that did most good.
/// </summary>
/// <param name="draft">The window, with no leg moved yet.</param>
/// <param name="network">The version to plan on.</param>
/// <param name="options">The options in force.</param>
/// <param name="mayBeLate">True where the trips cannot be rejected, so that later legs must move even if they are then late.</param>
internal sealed class TourRoom(WindowDraft draft, NetworkVersion network, PlanningOptions options, bool mayBeLate)
{
    public List<string> FindLegsToMove(CancellationToken cancellation)
    {
        ILookup<string?, Assignment> published = draft.Published.ToLookup(leg => leg.Trip.VehicleId);
        List<Vehicle> all =
        [
            .. draft.Trips.GroupBy(trip => trip.VehicleId)
                .Where(trips => trips.Key is not null && published[trips.Key].Any(IsMovable))
                .Select(trips => new Vehicle([.. trips], [.. published[trips.Key]])),
        ];
        List<Vehicle> unsolved = all;
        while (unsolved.Count > 0)
        {
            Plan plan = PlanAlone(unsolved, cancellation);
            HashSet<string> rejected = [.. plan.Rejected.Select(trip => trip.Id)];
            HashSet<string> inTheWay = [.. plan.LegsInTheWay];
            unsolved = unsolved.FindAll(vehicle => TryFreeMore(vehicle, rejected, inTheWay));
        }

        return [.. all.SelectMany(vehicle => vehicle.Best)];
    }

    /// <summary>A leg that is late already is not made later for the sake of a booking.</summary>
    private bool IsMovable(Assignment leg) =>
        leg.IsAtOriginUntil(draft.NotBefore) && (mayBeLate || leg.ToPlanAgain().Replanning is not { MayBeLate: true });

    private bool TryFreeMore(Vehicle vehicle, HashSet<string> rejected, HashSet<string> inTheWay)
    {
        if (vehicle.Freed.Exists(rejected.Contains))
            return false;

        List<Assignment> obstacles = vehicle.Fixed.FindAll(leg => inTheWay.Contains(leg.TripId));
        int troubles = vehicle.Trips.Count(trip => rejected.Contains(trip.Id)) + (mayBeLate ? obstacles.Count : 0);
        if (troubles < vehicle.FewestTroubles)
        {
            vehicle.FewestTroubles = troubles;
            vehicle.Best = [.. vehicle.Freed];
        }

        List<Assignment> movable = obstacles.FindAll(IsMovable);
        foreach (Assignment leg in movable)
        {
            vehicle.Fixed.Remove(leg);
            vehicle.Freed.Add(leg.TripId);
            vehicle.Trips.Add(leg.ToMove(mayBeLate));
        }

        return movable.Count > 0;
    }

    private Plan PlanAlone(List<Vehicle> vehicles, CancellationToken cancellation)
    {
        var input = new PlanInput
        {
            NotBefore = draft.NotBefore,
            Trips = [.. vehicles.SelectMany(vehicle => vehicle.Trips)],
            Refused = [],
            Published = [],
            MayJoin = false,
        };
        List<Assignment> published = [.. vehicles.SelectMany(vehicle => vehicle.Fixed)];
        return Planner.Plan(input.ToProblem(network, options with { Algorithm = Algorithm.Solo }, published), control: null, cancellation);
    }

    private sealed record Vehicle(List<Trip> Trips, List<Assignment> Fixed)
    {
        public List<string> Freed { get; } = [];

        public List<string> Best { get; set; } = [];

        public int FewestTroubles { get; set; } = int.MaxValue;
    }
}
