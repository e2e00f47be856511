using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Timetables;

/// <summary>
/// Numbers each filling of a slot that the search comes across (so many vehicles of each role, so many seats behind published ones), and
/// remembers what <see cref="CostModel.BestLineup"/> says of it. Pricing a slot is then a look-up. One thread owns it.
/// </summary>
internal sealed class Occupancies
{
    public const int Empty = 0;

    private const int RoleCount = 4;
    private const int Unknown = -1;

    private readonly CostModel costs;
    private readonly int sizeLimit;
    private readonly List<Filling> fillings = [];
    private readonly Dictionary<Filling, int> numberOf = [];
    private readonly List<Tally[]> gainsOfGroup = [];
    private readonly float[][] gainsOfRole = [[], [], [], []];
    private Tally[] tallies = [];

    /// <summary>For each occupancy and role, the occupancy with one more such vehicle, and with one fewer.</summary>
    private int[] withOneMore = [];
    private int[] withOneFewer = [];

    /// <summary>For each occupancy and role, what one more such vehicle adds. Finding a lineup takes longer the fuller a slot is.</summary>
    private Tally[] gainOfOneMore = [];

    public Occupancies(CostModel costs, int sizeLimit)
    {
        this.costs = costs;
        this.sizeLimit = sizeLimit;
        Number(default);
    }

    /// <summary>The share of what the size limit forgoes that the search counts as saved: from 0 for the true prices, to 1.</summary>
    public double Leniency
    {
        get;
        set
        {
            if (field == value)
                return;
            field = value;
            for (int occupancy = 0; occupancy < fillings.Count; occupancy++)
                PriceOneMore(occupancy);
        }
    }

    public Lineup LineupOf(int occupancy) => tallies[occupancy].Lineup;

    /// <summary>The leaders and followers that one occupancy has more than another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally Change(int from, int to) => tallies[to] - tallies[from];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int With(int occupancy, Role role)
    {
        int known = withOneMore[(RoleCount * occupancy) + (int)role];
        return known != Unknown ? known : Connect(occupancy, role, +1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Without(int occupancy, Role role)
    {
        int known = withOneFewer[(RoleCount * occupancy) + (int)role];
        return known != Unknown ? known : Connect(occupancy, role, -1);
    }

    /// <summary>An occupancy without the vehicles of another.</summary>
    public int WithoutGroup(int occupancy, int group)
    {
        RoleCounts leaving = fillings[group].Vehicles;
        for (int i = 0; i < leaving.Either; i++)
            occupancy = Without(occupancy, Role.Either);
        for (int i = 0; i < leaving.LeadOnly; i++)
            occupancy = Without(occupancy, Role.LeadOnly);
        for (int i = 0; i < leaving.FollowOnly; i++)
            occupancy = Without(occupancy, Role.FollowOnly);
        return occupancy;
    }

    public int WithSeats(int occupancy, int seats)
    {
        Filling filling = fillings[occupancy];
        return Number(filling with { Seats = Math.Min(filling.Seats + seats, int.MaxValue / 2) });
    }

    /// <summary>
    /// For each occupancy so far, what one more vehicle of a role would add to its saving, where 1 is what a pair saves. For example, it
    /// is 1 beside a lone vehicle, and <see cref="Leniency"/> beside a full platoon.
    /// </summary>
    public ReadOnlySpan<float> GainsOf(Role role) => gainsOfRole[(int)role];

    /// <summary>The leaders and followers that are gained when a group that drives together joins an occupancy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally GainOfJoining(int group, int occupancy)
    {
        Tally[] gains = gainsOfGroup[group];
        return occupancy < gains.Length ? gains[occupancy] : LearnGainsOf(group)[occupancy];
    }

    private Tally[] LearnGainsOf(int group)
    {
        Tally[] gains = gainsOfGroup[group];
        int known = gains.Length;
        Array.Resize(ref gains, fillings.Count);
        for (int occupancy = known; occupancy < gains.Length; occupancy++)
        {
            Filling filling = fillings[occupancy];
            Tally together = TallyOf(filling with { Vehicles = filling.Vehicles + fillings[group].Vehicles });
            gains[occupancy] = together - tallies[occupancy] - tallies[group];
        }

        gainsOfGroup[group] = gains;
        return gains;
    }

    private Tally TallyOf(Filling filling)
    {
        Lineup lineup = costs.BestLineup(filling.Vehicles, filling.Seats, sizeLimit);
        Lineup withoutLimit = costs.BestLineup(filling.Vehicles, filling.Seats, int.MaxValue);
        return new Tally(lineup, Forgone: withoutLimit - lineup);
    }

    private int Connect(int occupancy, Role role, int change)
    {
        Filling filling = fillings[occupancy];
        int other = Number(filling with { Vehicles = filling.Vehicles.Plus(role, change) });
        int fewer = change > 0 ? occupancy : other;
        int more = change > 0 ? other : occupancy;
        withOneMore[(RoleCount * fewer) + (int)role] = more;
        withOneFewer[(RoleCount * more) + (int)role] = fewer;
        return other;
    }

    private int Number(Filling filling)
    {
        if (numberOf.TryGetValue(filling, out int known))
            return known;

        int number = fillings.Count;
        if (number == tallies.Length)
            Grow();
        fillings.Add(filling);
        numberOf.Add(filling, number);
        gainsOfGroup.Add([]);
        tallies[number] = TallyOf(filling);
        withOneMore.AsSpan(RoleCount * number, RoleCount).Fill(Unknown);
        withOneFewer.AsSpan(RoleCount * number, RoleCount).Fill(Unknown);
        for (int role = 0; role < RoleCount; role++)
        {
            Filling fuller = filling with { Vehicles = filling.Vehicles.Plus((Role)role) };
            gainOfOneMore[(RoleCount * number) + role] = TallyOf(fuller) - tallies[number];
        }

        PriceOneMore(number);
        return number;
    }

    private void PriceOneMore(int occupancy)
    {
        var road = new Cost(1);
        for (int role = 0; role < RoleCount; role++)
        {
            Tally gain = gainOfOneMore[(RoleCount * occupancy) + role];
            Cost saving = costs.Saving(gain.Lineup, road) + (Leniency * costs.Saving(gain.Forgone, road));
            gainsOfRole[role][occupancy] = (float)(saving.Thousandths / costs.PairSaving);
        }
    }

    private void Grow()
    {
        int capacity = Math.Max(16, 2 * tallies.Length);
        Array.Resize(ref tallies, capacity);
        Array.Resize(ref withOneMore, RoleCount * capacity);
        Array.Resize(ref withOneFewer, RoleCount * capacity);
        Array.Resize(ref gainOfOneMore, RoleCount * capacity);
        for (int role = 0; role < RoleCount; role++)
            Array.Resize(ref gainsOfRole[role], capacity);
    }

    private readonly record struct Filling(RoleCounts Vehicles, int Seats);
}
