using VppWorker.Solver.Model;

namespace VppWorker.Solver.Timing;

/// <summary>The best times on a line for a driver who meets nobody.</summary>
/// <param name="line">The route.</param>
/// <param name="start">How the vehicle stands at its beginning.</param>
/// <param name="unloading">The work at its end, in milliseconds.</param>
/// <param name="margin">The share of the driving time that should be kept in hand.</param>
internal sealed class LoneDriver(Line line, Start start, long unloading, double margin)
{
    /// <summary>The shares of the margin that other places for the breaks are tried for, in turn.</summary>
    private static readonly double[] SharesOfMargin = [1, 0.75, 0.5, 0.25];

    public Room RoomOf(Way way) => new(start.Standing, line.StintsOf(way, start), unloading, margin);

    /// <summary>The cheapest times. They are unlawful or late only if all are.</summary>
    public Way Best(long deadline) => WithMostMargin(new TimingSearch(line, start, deadline).Run()!);

    /// <summary>The way with its breaks and rests moved so as to keep more of the margin. It is no dearer and no later.</summary>
    public Way WithMostMargin(Way way)
    {
        if (margin == 0 || way.Elapsed == way.Driving)
            return way;

        Room room = RoomOf(way);
        TryToKeepMore(kept => kept.BeforeRests, (kept, parts) => kept with { BeforeRests = parts, BeforeBreaks = 0 });
        TryToKeepMore(kept => kept.BeforeBreaks, (kept, parts) => kept with { BeforeBreaks = parts });
        return way;

        void TryToKeepMore(Func<Margin, short> partsOf, Func<Margin, short, Margin> raised)
        {
            foreach (short parts in SharesOfMargin.Select(share => Margin.PartsOf(share * margin)))
            {
                if (parts <= partsOf(room.Kept))
                    return;

                // Prices are rounded for each wait, so equal ways may differ by a thousandth for each.
                long arrival = start.Earliest + way.Elapsed;
                long cost = new TimingSearch(line, start, arrival).CostOf(way).GetValueOrDefault() + way.Waits.Length + 1;
                var search = new TimingSearch(line, start, arrival) { Room = room.Keeping(raised(room.Kept, parts)), MostCost = cost };
                if (search.Run() is not { } safer)
                    continue;
                way = safer with { Links = way.Links };
                room = RoomOf(way);
                return;
            }
        }
    }
}
