using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>
/// The trips of one plan that platoons tie together. Their shares add up to their costs. Newcomers drive behind earlier trips and
/// owe them nothing, so no money crosses from one plan to another.
/// </summary>
internal sealed class Account
{
    /// <summary>Figures are kept to thousandths.</summary>
    private const double Grain = 0.001;

    /// <summary>What rounding alone may leave over. It goes to an unsettled trip rather than cost another a revision.</summary>
    private const double Tolerance = 20 * Grain;

    private readonly TripBook book;
    private readonly HashSet<string> ids;

    /// <summary>The account of a trip whose plan is loaded.</summary>
    private Account(TripBook book, Assignment first)
    {
        (this.book, ids) = (book, [first.TripId]);
        HashSet<string> seenPlatoons = [];
        for (var pending = new Stack<Assignment>([first]); pending.TryPop(out Assignment? trip);)
        {
            foreach (PlatoonMember member in trip.Platoons.Where(p => seenPlatoons.Add(p.Id))
                .SelectMany(platoon => platoon.Members))
            {
                if (book.IsLoaded(member.TripId) && book.AssignmentOf(member.TripId) is { } partner && partner.PlanId == first.PlanId
                    && ids.Add(member.TripId))
                {
                    pending.Push(partner);
                }
            }
        }
    }

    public IEnumerable<Assignment> Trips => ids.Order(StringComparer.Ordinal).Select(id => book.AssignmentOf(id)!);

    /// <summary>True when its trips would be better off alone, so that no split can keep each at its solo cost.</summary>
    public bool IsAtALoss => Trips.Sum(trip => trip.Trip.Cost - trip.Trip.SoloCost) > Grain * ids.Count;

    /// <summary>The accounts that these trips are in.</summary>
    public static List<Account> Of(TripBook book, IEnumerable<Assignment> trips)
    {
        List<Account> accounts = [];
        HashSet<string> placed = [];
        foreach (Assignment trip in trips.Where(trip => !placed.Contains(trip.TripId)))
        {
            accounts.Add(new Account(book, trip));
            placed.UnionWith(accounts[^1].ids);
        }

        return accounts;
    }

    /// <summary>Brings what a trip burns up to date with its platoons.</summary>
    public static Assignment Recosted(Assignment trip, RoadNetwork network)
    {
        Road[] followed =
            [.. trip.Platoons.Where(platoon => platoon.Members[0].TripId != trip.TripId).SelectMany(p => network.RoadsAlong(p.Nodes))];
        double cost = network.CostOf(trip.Trip.Nodes) - ((1 - trip.Eta) * followed.Sum(road => road.Cost));
        double metres = Math.Round(followed.Sum(road => road.LengthMetres), 3);
        return trip with { Trip = trip.Trip with { Cost = Nearest(trip.Trip.Cost, cost), FollowerMetres = metres } };
    }

    /// <summary>
    /// Makes the shares add up again and moves as few as it can. The unsettled trips start from an equal part of their platoons' savings.
    /// Others are asked only for what those cannot pay within their solo costs, or get back a subsidy that nobody needs any more.
    /// </summary>
    public void Settle(HashSet<string> unsettled, DateTimeOffset now)
    {
        Assignment[] trips = [.. Trips], own = [.. trips.Where(trip => unsettled.Contains(trip.TripId))];
        Dictionary<string, double> shares = trips.ToDictionary(trip => trip.TripId, trip => trip.Trip.Share);
        foreach (Assignment trip in own)
            shares[trip.TripId] = Math.Min(FairShare(trip), trip.Trip.SoloCost);

        double owed = trips.Sum(trip => trip.Trip.Cost - shares[trip.TripId]);
        Spread(own, trip => trip.Trip.SoloCost);
        OneByOne(+1, trip => trip.Trip.SoloCost);
        // What is still owed is for a detour that no longer pays, and that it is too late to change.
        Spread(trips, FairShare);
        OneByOne(-1, FairShare);
        shares[own[0].TripId] += owed;

        foreach (Assignment trip in trips.Where(trip => shares[trip.TripId] != trip.Trip.Share))
        {
            double share = trips.Length == 1 ? trip.Trip.Cost : Nearest(trip.Trip.Share, shares[trip.TripId]);
            book.Put(trip with { Trip = trip.Trip with { Share = share } });
        }

        // Raises shares towards their limits, each in proportion to its room.
        void Spread(Assignment[] payers, Func<Assignment, double> limit)
        {
            if (owed <= Tolerance)
                return;
            double[] room = [.. payers.Select(trip => Math.Max(0, limit(trip) - shares[trip.TripId]))];
            double all = room.Sum(), paid = Math.Min(owed, all);
            for (int i = 0; paid > 0 && i < payers.Length; i++)
                shares[payers[i].TripId] += paid * room[i] / all;
            owed -= paid;
        }

        // Moves shares up or down to their limits: those with most room first, and those that have arrived last.
        void OneByOne(int direction, Func<Assignment, double> limit)
        {
            if (direction * owed <= Tolerance)
                return;
            foreach ((Assignment trip, double room) in trips
                .Select(trip => (Trip: trip, Room: Math.Max(0, direction * (limit(trip) - shares[trip.TripId]))))
                .OrderBy(candidate => candidate.Trip.Arrival <= now).ThenByDescending(candidate => candidate.Room).ToList())
            {
                double moved = direction * Math.Min(room, direction * owed);
                shares[trip.TripId] += moved;
                owed -= moved;
            }
        }
    }

    /// <summary>Keeps the old figure where only rounding tells the two apart.</summary>
    private static double Nearest(double old, double value) => Math.Abs(value - old) <= Grain ? old : Math.Round(value, 3);

    private double FairShare(Assignment trip)
    {
        RoadNetwork network = book.NetworkOf(trip);
        return network.CostOf(trip.Trip.Nodes) - trip.Platoons.Sum(platoon =>
        {
            int members = platoon.Members.Count(member => ids.Contains(member.TripId));
            int followers = ids.Contains(platoon.Members[0].TripId) ? members - 1 : members;
            return (1 - trip.Eta) * network.CostOf(platoon.Nodes) * followers / members;
        });
    }
}
