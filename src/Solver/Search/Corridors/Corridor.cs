using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Search.Corridors;

/// <summary>A link of a corridor. Its figures are bare and small, since the chain searches sweep millions of steps.</summary>
/// <param name="Link">The link.</param>
/// <param name="Tail">The junction of the corridor that it leaves.</param>
/// <param name="Duration">Its driving time, in milliseconds.</param>
/// <param name="Excess">Its cost, less the progress it makes: a route costs the cheapest cost plus the sum of these.</param>
/// <param name="Saving">What a pair of vehicles saves on it.</param>
internal readonly record struct Step(int Link, int Tail, int Duration, float Excess, float Saving);

/// <summary>A junction of a corridor.</summary>
/// <param name="EndOfSteps">The steps into it end here, and begin where those of the junction before end.</param>
/// <param name="LastTime">The latest time to be here and still arrive in time, counted from the trip's earliest departure.</param>
/// <param name="MostGain">The most by which savings could outweigh excess from here on.</param>
internal readonly record struct Junction(int EndOfSteps, int LastTime, float MostGain);

/// <summary>The links that one trip might gain from, as an acyclic graph.</summary>
/// <param name="Junctions">In driving order, from origin to destination.</param>
/// <param name="Steps">The links, in order of the junction they enter.</param>
/// <param name="CheapestCost">The cost of the cheapest route, in time or not.</param>
internal readonly record struct Corridor(Junction[] Junctions, Step[] Steps, long CheapestCost)
{
    /// <summary>Times within a corridor are 32-bit milliseconds, so only the first twelve days of a window are searched.</summary>
    private const int Horizon = int.MaxValue / 2;

    /// <summary>Allows no wait at the origin. Only the search with stages heeds it.</summary>
    public bool LeavesAtOnce { get; init; }

    /// <summary>No placement in the corridor adds less than this, unless the trip is the one leader that several others lack.</summary>
    public double LeastCost => CheapestCost - (double)Junctions[0].MostGain;

    public static int WindowOf(SearchTrip trip) => (int)Math.Min(trip.Latest - trip.Earliest, Horizon);

    /// <summary>The corridor of just one route, in which only the times are to be chosen. Null if the route is empty or too slow.</summary>
    public static Corridor? Along(SearchProblem problem, int trip, ReadOnlySpan<int> route)
    {
        long window = Math.Min(problem.LatestOn(trip, route) - problem.Trips[trip].Earliest, Horizon);
        if (route.IsEmpty || problem.DurationOf(route) > window)
            return null;

        var junctions = new Junction[route.Length + 1];
        var steps = new Step[route.Length];
        junctions[^1] = new Junction(route.Length, (int)window, MostGain: 0);
        for (int index = route.Length - 1; index >= 0; index--)
        {
            int link = route[index];
            Junction next = junctions[index + 1];
            steps[index] = new Step(link, index, (int)problem.Duration[link], Excess: 0, problem.PairSavingOn(link));
            junctions[index] = new Junction(index, next.LastTime - steps[index].Duration, next.MostGain + steps[index].Saving);
        }

        return new Corridor(junctions, steps, problem.Graph.CostOf(route));
    }

    /// <summary>Whether the route leads through the corridor from end to end.</summary>
    public bool Holds(ReadOnlySpan<int> route)
    {
        // For each junction, how many of the route's links lead to it; -1 off the route.
        int[] linksTo = new int[Junctions.Length];
        for (int junction = 1; junction < Junctions.Length; junction++)
        {
            linksTo[junction] = -1;
            foreach (Step step in StepsInto(junction))
            {
                int driven = linksTo[step.Tail];
                if (driven >= 0 && driven < route.Length && route[driven] == step.Link)
                    linksTo[junction] = driven + 1;
            }
        }

        return linksTo[^1] == route.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Step> StepsInto(int junction) => Steps.AsSpan(Junctions[junction - 1].EndOfSteps..Junctions[junction].EndOfSteps);
}
