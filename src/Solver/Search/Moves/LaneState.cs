using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Moves;

/// <summary>What the moves of one lane share: its timetable, its random numbers, and the trips being moved with their way back.</summary>
internal sealed class LaneState(SearchProblem problem, Corridor?[] corridors, Placement[] start, SplitMix random)
{
    public const int MostChosen = 32;

    private readonly Placement[] before = Placement.Many(MostChosen);
    private readonly int[] chosen = new int[MostChosen];
    private readonly Range[] parts = new Range[MostChosen];

    /// <summary>For each junction, the number of the last route check that passed it.</summary>
    private readonly long[] passedInCheck = new long[problem.PlaceOf.DefaultIfEmpty().Max() + 1];
    private long routesChecked;
    private int chosenCount;
    private long costBefore;

    public SearchProblem Problem => problem;

    public Corridor?[] Corridors => corridors;

    public SplitMix Random => random;

    public Timetable Timetable { get; } = new(problem, start);

    /// <summary>The trips that this lane may move in this round.</summary>
    public bool[] IsOwn { get; } = new bool[problem.Trips.Length];

    public double Temperature { get; set; }

    /// <summary>The trips of the move under way.</summary>
    public Span<int> Chosen => chosen.AsSpan(0, chosenCount);

    /// <summary>For each chosen trip, the whole stages of its route that a <see cref="Shift"/> moves. Other moves ignore it.</summary>
    public ReadOnlySpan<Range> Parts => parts.AsSpan(0, chosenCount);

    public void Begin(int trip) => Begin(trip, WholeRouteOf(trip));

    public void Begin(int trip, Range part)
    {
        chosen[0] = trip;
        parts[0] = part;
        chosenCount = 1;
    }

    public void Choose(int trip) => Choose(trip, WholeRouteOf(trip));

    /// <summary>False for a trip that is chosen already, is another lane's, or is one too many.</summary>
    public bool MayChoose(int trip) => chosenCount < MostChosen && IsOwn[trip] && !Chosen.Contains(trip);

    /// <summary>Adds a trip if it may.</summary>
    public void Choose(int trip, Range part)
    {
        if (!MayChoose(trip))
            return;
        chosen[chosenCount] = trip;
        parts[chosenCount] = part;
        chosenCount++;
    }

    /// <summary>Sets each chosen trip's part to all of its route, which may have changed since it was chosen.</summary>
    public void ChooseWholeRoutes()
    {
        for (int i = 0; i < chosenCount; i++)
            parts[i] = WholeRouteOf(chosen[i]);
    }

    /// <summary>Takes the chosen trips out, and returns what they added to the cost.</summary>
    public long TakeOut()
    {
        costBefore = Timetable.Cost;
        for (int i = 0; i < chosenCount; i++)
        {
            before[i].Set(Timetable.Placements[chosen[i]]);
            Timetable.Remove(chosen[i]);
        }

        return costBefore - Timetable.Cost;
    }

    /// <summary>Undoes a move that has put the first few chosen trips in again.</summary>
    public void Undo(int placed)
    {
        for (int i = 0; i < chosenCount; i++)
        {
            if (i < placed)
                Timetable.Move(chosen[i], before[i]);
            else
                Timetable.Add(chosen[i], before[i]);
        }

        Audit.Predicted(costBefore, Timetable.Cost);
    }

    /// <summary>
    /// Whether a trip may drive a route. One that passes a node twice is out, as no driver would accept it, unless it is the home route:
    /// that does so only where it must. Where forbidden turns force such loops, another route may have as many.
    /// </summary>
    public bool Accepts(int trip, ReadOnlySpan<int> route)
    {
        int[] home = problem.Trips[trip].HomeRoute;
        int repeats = CountRepeatedNodes(route);
        bool isSensible = repeats == 0 || route.SequenceEqual(home) || (problem.HasForcedLoops && repeats <= CountRepeatedNodes(home));
        return isSensible && problem.Allows(trip, route);
    }

    /// <summary>Metropolis' rule: a move stands if it raises the cost by no more than this.</summary>
    public double DrawTolerance() => Temperature * random.Exponential();

    private Range WholeRouteOf(int trip) => 0..Timetable.Placements[trip].Route.Length;

    private int CountRepeatedNodes(ReadOnlySpan<int> route)
    {
        ReadOnlySpan<int> tail = problem.Graph.Tail;
        ReadOnlySpan<int> head = problem.Graph.Head;
        int[] placeOf = problem.PlaceOf;
        routesChecked++;
        int repeats = 0;
        foreach (int link in route)
        {
            if (placeOf[tail[link]] is >= 0 and int from)
                passedInCheck[from] = routesChecked;
            if (placeOf[head[link]] is >= 0 and int to && passedInCheck[to] == routesChecked)
                repeats++;
        }

        return repeats;
    }
}
