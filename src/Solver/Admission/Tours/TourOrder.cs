namespace VppWorker.Solver.Admission.Tours;

/// <summary>Puts a vehicle's legs in order: by their sequence, else by earliest departure, else end to start.</summary>
internal static class TourOrder
{
    /// <summary>
    /// A leg that is ready so much later than the one before, and after all deadlines so far, belongs to another day's tour.
    /// </summary>
    private const long AnotherDay = 12 * 3_600_000L;

    public static List<TourLeg> Of(IReadOnlyList<TourLeg> legs)
    {
        List<TourLeg> ordered = [.. legs.Where(leg => leg.HasLeft).OrderBy(DepartureOf).ThenBy(leg => leg.Id, StringComparer.Ordinal)];
        int firstAhead = ordered.Count;
        IEnumerable<TourLeg> byReadiness = legs.Where(leg => !leg.HasLeft).OrderBy(leg => leg.ReadyAt);
        foreach (IGrouping<long, TourLeg> readyTogether in byReadiness.GroupBy(leg => leg.ReadyAt))
            ordered.AddRange(EndToStart(readyTogether, ordered.LastOrDefault()?.To));

        List<TourLeg> ahead = ordered[firstAhead..];
        ordered.RemoveRange(firstAhead, ahead.Count);
        foreach (List<TourLeg> numberedTogether in SplitWhereNumbersStartAgain(ahead))
            ordered.AddRange(SortAmongThemselves(numberedTogether, leg => leg.Sequence));
        return SortAmongThemselves(ordered, leg => leg.Published?.Departure);
    }

    private static long DepartureOf(TourLeg leg) => leg.Published?.Departure ?? leg.ReadyAt;

    /// <summary>The legs that have a key trade places until they are in its order. The others stay where they are.</summary>
    private static List<TourLeg> SortAmongThemselves(List<TourLeg> legs, Func<TourLeg, long?> keyOf)
    {
        var sorted = new Queue<TourLeg>(legs.Where(leg => keyOf(leg) is not null).OrderBy(keyOf));
        return legs.ConvertAll(leg => keyOf(leg) is null ? leg : sorted.Dequeue());
    }

    /// <summary>Dispatchers number each day's legs from 1, so Tuesday's first leg does not go before Monday's second.</summary>
    private static IEnumerable<List<TourLeg>> SplitWhereNumbersStartAgain(List<TourLeg> legs)
    {
        List<TourLeg> part = [];
        HashSet<int?> numbers = [];
        long lastDue = long.MinValue;
        foreach (TourLeg leg in legs)
        {
            bool isRepeat = leg.Sequence is not null && numbers.Contains(leg.Sequence) && leg.ReadyAt > part[^1].ReadyAt;
            bool isAnotherDay = part.Count > 0 && leg.ReadyAt >= lastDue && leg.ReadyAt - part[^1].ReadyAt >= AnotherDay;
            if (isRepeat || isAnotherDay)
            {
                yield return part;
                part = [];
                numbers.Clear();
            }

            part.Add(leg);
            numbers.Add(leg.Sequence);
            lastDue = Math.Max(lastDue, leg.DueAt);
        }

        yield return part;
    }

    /// <summary>
    /// Chains legs so that each starts where the last one ended, as far as they allow. Otherwise the first deadline goes first.
    /// </summary>
    private static List<TourLeg> EndToStart(IEnumerable<TourLeg> legs, string? vehicleAt)
    {
        List<TourLeg> left =
        [
            .. legs.OrderBy(leg => leg.Published?.Departure ?? long.MaxValue)
                .ThenBy(leg => leg.DueAt)
                .ThenBy(leg => leg.Id, StringComparer.Ordinal),
        ];
        List<TourLeg> chained = [];
        while (left.Count > 0)
        {
            chained.AddRange(TakeChain(left, StartOfChain(left, vehicleAt)));
            vehicleAt = chained[^1].To;
        }

        return chained;
    }

    /// <summary>Where the vehicle is, if a leg starts there. Else a place that more legs leave than reach.</summary>
    private static string StartOfChain(List<TourLeg> legs, string? vehicleAt)
    {
        Dictionary<string, int> leaving = legs.CountBy(leg => leg.From).ToDictionary();
        Dictionary<string, int> reaching = legs.CountBy(leg => leg.To).ToDictionary();
        TourLeg first = legs.Find(leg => leg.From == vehicleAt)
            ?? legs.Find(leg => leg.From.Length == 0 || leaving[leg.From] > reaching.GetValueOrDefault(leg.From))
            ?? legs[0];
        return first.From;
    }

    /// <summary>Hierholzer's walk, which also takes in the round trips from places on the way.</summary>
    private static Stack<TourLeg> TakeChain(List<TourLeg> left, string start)
    {
        var walked = new Stack<TourLeg>();
        var chain = new Stack<TourLeg>();
        while (true)
        {
            string place = walked.TryPeek(out TourLeg? last) ? last.To : start;
            if (left.Find(leg => leg.From == place) is { } next)
            {
                left.Remove(next);
                walked.Push(next);
            }
            else if (walked.Count > 0)
            {
                chain.Push(walked.Pop());
            }
            else
            {
                return chain;
            }
        }
    }
}
