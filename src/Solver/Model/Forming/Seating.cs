namespace VppWorker.Solver.Model.Forming;

/// <summary>
/// Decides who leads whom at one meeting. The result always saves as much as <see cref="CostModel.BestLineup"/>. Within that, those who
/// arrive together stay together and in order, joiners fall in behind, and of lone vehicles the one that has company longest leads.
/// </summary>
/// <param name="meetings">All meetings.</param>
/// <param name="trips">The new trips.</param>
/// <param name="before">The formation in which a trip arrives, if any.</param>
/// <param name="costs">What places save.</param>
/// <param name="sizeLimit">The most vehicles in a platoon.</param>
internal sealed class Seating(
    Meetings meetings, IReadOnlyList<Candidate> trips, Func<Passage, Formation?> before, CostModel costs, int sizeLimit)
{
    /// <summary>The platoons of a meeting that have a new trip in them, each one edge long.</summary>
    public List<Formation> Seat(int meeting)
    {
        RoleCounts vehicles = default;
        foreach (Passage passage in meetings.TripsAt(meeting))
            vehicles = vehicles.Plus(RoleOf(passage));
        int freeSeats = (int)Math.Min(vehicles.Total, meetings.ConvoysAt(meeting).Sum(c => (long)sizeLimit - c.Convoy.Members.Count));
        Lineup best = costs.BestLineup(vehicles, freeSeats, sizeLimit);

        List<List<Passage>> parties = PartiesAt(meeting);
        List<Formation> formations = OnlyPlatoons(KeepPartiesWhole(meeting, parties, vehicles.Total - freeSeats));
        return IsAsGoodAs(formations, best) ? formations : OnlyPlatoons(DealByRole(meeting, [.. parties.SelectMany(party => party)], best));
    }

    private static List<Formation> OnlyPlatoons(List<Formation> formations) =>
        formations.FindAll(formation => formation.Members.Count > 0 && formation.Size > 1);

    private Role RoleOf(Passage passage) => trips[passage.Trip].Role;

    private List<Formation> BehindConvoys(int meeting) => [.. meetings.ConvoysAt(meeting).Select(convoy => new Formation(convoy))];

    /// <summary>
    /// First fit, largest party first, without regard to roles. A party is split only when keeping it whole would take one more leader.
    /// </summary>
    private List<Formation> KeepPartiesWhole(int meeting, List<List<Passage>> parties, int beyondConvoys)
    {
        List<Formation> formations = BehindConvoys(meeting);
        int convoys = formations.Count;
        int most = convoys + ((beyondConvoys + sizeLimit - 1) / sizeLimit);
        int firstOpen = 0;
        foreach (List<Passage> party in parties)
        {
            while (firstOpen < formations.Count && formations[firstOpen].Size == sizeLimit)
                firstOpen++;
            string? leader = before(party[0])?.Behind?.Convoy.Leader;
            int home = formations.FindIndex(0, convoys, formation => formation.Behind?.Convoy.Leader == leader && Fits(formation));
            if (home < 0)
                home = formations.FindIndex(firstOpen, Fits);
            if (home < 0 && formations.Count < most)
            {
                home = formations.Count;
                formations.Add(new Formation(behind: null));
            }

            foreach (Passage passage in party)
            {
                int seat = home >= 0 ? home : formations.FindIndex(firstOpen, formation => formation.Size < sizeLimit);
                formations[seat].Members.Add(passage);
            }

            bool Fits(Formation formation) => formation.Size + party.Count <= sizeLimit;
        }

        return formations;
    }

    /// <summary>Whether everyone may take its place, and together they save as much as the lineup.</summary>
    private bool IsAsGoodAs(List<Formation> formations, Lineup best)
    {
        int leaders = 0;
        int followers = 0;
        foreach (Formation formation in formations)
        {
            for (int place = 0; place < formation.Members.Count; place++)
            {
                bool leads = place == 0 && formation.Behind is null;
                Role role = RoleOf(formation.Members[place]);
                if (leads ? !role.CanLead() : !role.CanFollow())
                    return false;
                leaders += leads ? 1 : 0;
                followers += leads ? 0 : 1;
            }
        }

        return costs.Saving(new Lineup(leaders, followers) - best, new Cost(1)) >= Cost.Zero;
    }

    /// <summary>
    /// Picks the lineup's leaders, and gives each at least one follower. A follower stays behind its leader where it can.
    /// </summary>
    private List<Formation> DealByRole(int meeting, List<Passage> vehicles, Lineup lineup)
    {
        List<Passage> leaders =
        [
            .. vehicles.Where(vehicle => RoleOf(vehicle).CanLead())
                .OrderBy(vehicle => RoleOf(vehicle).CanFollow())
                .ThenBy(vehicle => LeaderOf(before(vehicle)) != trips[vehicle.Trip].TripId)
                .Take(lineup.Leaders),
        ];
        List<Passage> followers = [.. vehicles.Except(leaders).Where(vehicle => RoleOf(vehicle).CanFollow()).Take(lineup.Followers)];
        List<Formation> formations = BehindConvoys(meeting);
        formations.AddRange(leaders.Select(leader => new Formation(behind: null) { Members = { leader } }));

        int spareFollowers = followers.Count - leaders.Count;
        List<Passage> unseated = [];
        foreach (Passage follower in followers)
        {
            string? leader = LeaderOf(before(follower));
            Formation? home = formations.Find(formation => formation.Size < sizeLimit && LeaderOf(formation) == leader);
            if (home is null || (!LacksFollower(home) && spareFollowers == 0))
            {
                unseated.Add(follower);
                continue;
            }

            spareFollowers -= LacksFollower(home) ? 0 : 1;
            home.Members.Add(follower);
        }

        foreach (Passage follower in unseated)
            formations.OrderByDescending(LacksFollower).ThenBy(formation => formation.Size).First().Members.Add(follower);
        return formations;

        static bool LacksFollower(Formation formation) => formation.Behind is null && formation.Members.Count == 1;
    }

    private string? LeaderOf(Formation? formation) =>
        formation is null ? null : formation.Behind?.Convoy.Leader ?? trips[formation.Members[0].Trip].TripId;

    /// <summary>The meeting's trips by the platoon they arrive in, largest party first, and each party in its driving order.</summary>
    private List<List<Passage>> PartiesAt(int meeting)
    {
        var parties = new List<List<Passage>>();
        var seen = new HashSet<Formation>();
        foreach (Passage passage in meetings.TripsAt(meeting))
        {
            if (before(passage) is not { } arriving)
                parties.Add([passage]);
            else if (seen.Add(arriving))
                parties.Add(StillTogether(arriving));
        }

        parties.Sort((a, b) => RankOf(a) != RankOf(b) ? RankOf(b) - RankOf(a) : CompareFutures(a[0], b[0]));
        return parties;

        List<Passage> StillTogether(Formation arriving) =>
        [
            .. arriving.Members
                .Select(member => member with { Index = member.Index + arriving.EdgeCount })
                .Where(member => meetings.At(member.Trip, member.Index) == meeting),
        ];

        // The leader of a platoon that has just lost its followers is still preferred to a newcomer.
        int RankOf(List<Passage> party) => (2 * party.Count) + (before(party[0]) is null ? 0 : 1);
    }

    /// <summary>Puts trips that share their next meetings side by side, and those that run out of company first last.</summary>
    private int CompareFutures(Passage a, Passage b)
    {
        for (int ahead = 1; ; ahead++)
        {
            int next = meetings.At(a.Trip, a.Index + ahead);
            int other = meetings.At(b.Trip, b.Index + ahead);
            if (next != other)
                return CompanyAt(other) != CompanyAt(next) ? CompanyAt(other) - CompanyAt(next) : next - other;
            if (next == Meetings.None)
                return a.Trip - b.Trip;
        }

        int CompanyAt(int meeting) => meeting == Meetings.None ? 0 : meetings.TripsAt(meeting).Length;
    }
}
