using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Timing;

/// <summary>Takes a vehicle from the end of one leg to the start of the next, as soon as it can be there. One thread owns it.</summary>
internal sealed class EmptyRuns(RoadNetwork network)
{
    /// <summary>Where the network has no road between two legs, the vehicle is taken to go off the map: straight, at 50 km/h.</summary>
    private const double MillisecondsPerMetreOffTheMap = 72;

    /// <summary>Off the map, and where its stops are too far apart, the driver is taken to find a place to stand this often.</summary>
    private const long BetweenLayBys = 15 * 60_000;

    private readonly Dictionary<(string From, string To), Step[]> known = [];

    private FastestRoads Roads { get; } = new(network);

    /// <summary>The approach of a leg. What the leg states of its driver holds at its earliest departure.</summary>
    public Approach To(Duty leg, string destination, Timeline before)
    {
        DriverRules rules = leg.Terms.DriverRules;
        before = before.At(before.End with { Prices = leg.Prices, Clock = before.End.Clock.Under(rules), Overrun = 0 }, before.Place);
        Timeline ready;
        if (leg.Request is { Driver: null, Allowances: null })
        {
            ready = Loaded(leg, destination, before);
        }
        else if (leg.Asked <= before.End.Time)
        {
            ready = Loaded(leg, destination, before.Restated(leg.Request, rules, leg.Asked));
        }
        else
        {
            ready = Loaded(leg, destination, before);
            ready = (leg.Request.Driver is null ? ready : ready.StandUntil(leg.Asked)).Restated(leg.Request, rules, leg.Asked);

            // The stated hours may not allow what was to be done after that time.
            if (!ready.End.IsLawful)
                ready = Loaded(leg, destination, before.StandUntil(leg.Asked).Restated(leg.Request, rules, leg.Asked));
        }

        return new Approach(ready.EntriesAfter(before.Count), Units.TimeAt(ready.End.Time), ready.End.Clock);
    }

    /// <summary>Time to spare goes into the last rest, where that lets the leg arrive sooner.</summary>
    private Timeline RestingLonger(Duty leg, string destination, Timeline before, Timeline ready)
    {
        TimelineEntry[] entries = ready.EntriesAfter(before.Count);
        int rest = Array.FindLastIndex(entries, entry => entry.Activity == DriverActivity.Rest);
        if (rest < 0 || ready.End.Time >= leg.Asked)
            return ready;

        var idle = TimeSpan.FromMilliseconds(leg.Asked - ready.End.Time);
        Timeline later = before.Then(entries[..(rest + 1)])
            .Stand(forTheLaw: 0, leg.Asked - ready.End.Time)
            .Then(entries[(rest + 1)..].Select(entry => entry with { Start = entry.Start + idle, End = entry.End + idle }));
        Line route = LineOf([.. StepsBetween(leg.Origin, destination).SelectMany(WithLayBys)], leg);
        return ElapsedAfter(later) < ElapsedAfter(ready) ? later : ready;

        long ElapsedAfter(Timeline approach) => new TimingSearch(route, new Start(approach.End, leg.Asked), deadline: 0).Run()!.Elapsed;
    }

    /// <summary>Allowances are spent only if the vehicle would otherwise not be ready at the earliest departure.</summary>
    private Timeline Loaded(Duty leg, string destination, Timeline before)
    {
        Progress sparing = before.End with { Clock = before.End.Clock.SpendingNoMoreThan(before.End.Clock) };
        Timeline ready = before.Then(RunAndLoad(leg, before.At(sparing, before.Place)).EntriesAfter(before.Count));
        if (ready.End.Time > leg.Asked && sparing != before.End)
            ready = RunAndLoad(leg, before);
        return RestingLonger(leg, destination, before, ready);
    }

    private Timeline RunAndLoad(Duty leg, Timeline timeline)
    {
        Step[] steps = StepsBetween(timeline.Place, leg.Origin);
        var start = new Start(timeline.End with { HasLeft = true }, timeline.End.Time);
        Way way = TimesOf(steps, out bool isLawful);
        if (!isLawful)
        {
            steps = [.. steps.SelectMany(WithLayBys)];
            way = TimesOf(steps, out _);
        }

        int from = 0;
        foreach (int end in way.Waits.Select(wait => wait.Index).Append(steps.Length).Where(end => end > 0))
        {
            long driving = steps[from..end].Sum(step => step.Driving);
            timeline = timeline.Stand(way.WaitAt(from), idle: 0)
                .Then(DriverActivity.EmptyRun, driving, end < steps.Length ? steps[end].From : leg.Origin);
            from = end;
        }

        return timeline.At(timeline.End, leg.Origin).Work(Units.ToMilliseconds(leg.Request.Loading));

        Way TimesOf(Step[] steps, out bool isLawful)
        {
            Line line = LineOf(steps, leg);
            Way way = new LoneDriver(line, start, unloading: 0, leg.Terms.TimeMargin).Best(Units.EndOfTime);
            isLawful = start.Standing.Along(line.StintsOf(way, start)).Overrun == start.Standing.Overrun;
            return way;
        }
    }

    private static Line LineOf(Step[] steps, Duty leg) =>
        new([.. steps.Select(step => step.Driving)], [.. steps.Select(step => step.IsAtStop)], leg.Prices);

    private static IEnumerable<Step> WithLayBys(Step step)
    {
        for (long left = step.Driving; left > 0; left -= BetweenLayBys)
            yield return step with { Driving = Math.Min(left, BetweenLayBys), IsAtStop = true };
    }

    /// <summary>The fastest road. There is none to or from a place that the network does not have.</summary>
    private Step[] StepsBetween(string fromId, string toId)
    {
        if (fromId == toId || !network.TryFindNode(fromId, out int from) || !network.TryFindNode(toId, out int to))
            return [];
        if (known.TryGetValue((fromId, toId), out Step[]? steps))
            return steps;

        if (Roads.Between(from, to) is { } edges)
        {
            Graph roads = network.Graph;
            steps = Array.ConvertAll(
                edges, edge => new Step(network.IdOf(roads.Tail[edge]), roads.Duration[edge], network.IsStop(roads.Tail[edge])));
        }
        else
        {
            double metres = network.PositionOf(from).MetresTo(network.PositionOf(to), network.Coordinates);
            steps = [new Step(fromId, (long)(MillisecondsPerMetreOffTheMap * Math.Round(metres)), IsAtStop: false)];
        }

        known.Add((fromId, toId), steps);
        return steps;
    }

    /// <summary>Some driving, and the id of the last node before it.</summary>
    private readonly record struct Step(string From, long Driving, bool IsAtStop);
}
