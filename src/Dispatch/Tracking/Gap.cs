using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Tracking;

/// <summary>
/// The way from a track's last position to the next, which nobody saw. The time goes to the driving first, and what is left to the waits
/// that the driver was told of. So no break is believed that does not fit. Times are Unix milliseconds.
/// </summary>
/// <param name="told">The trip, with the times that its driver has.</param>
/// <param name="map">Its route.</param>
/// <param name="track">What is known so far.</param>
/// <param name="to">Where the vehicle is now.</param>
/// <param name="at">When it is there.</param>
internal sealed class Gap(TripTimes told, RouteMap map, Track track, Spot to, long at)
{
    /// <summary>An early vehicle is taken to have needed this share of the network's time at least, if that explains it.</summary>
    public const double LeastShareOfTime = 0.75;

    /// <summary>A break is believed only if the driving around it took at least this share of its time.</summary>
    private const double LeastShareBesideBreak = 0.95;

    private readonly Schedule schedule = told.Schedule;
    private readonly Spot from = track.Spot.GetValueOrDefault();
    private readonly long start = Halts.Left(track);

    /// <summary>Each piece of an edge, with the wait before it.</summary>
    private readonly List<Piece> pieces = [];

    public Track Drive()
    {
        Expect();
        long available = Math.Max(0, ArrivalTime() - start);
        FitWaits(available);
        FitDriving(available - pieces.Sum(piece => piece.Wait));

        Track driven = track;
        List<long> reached = [.. track.Reached];
        double time = start;
        foreach (Piece piece in pieces)
        {
            if (piece.Wait > 0)
                driven = WithHalt(driven, piece, (long)Math.Round(time));
            time += piece.Wait + piece.Driving;
            if (piece.Index < to.Index)
                reached.Add((long)Math.Round(time));
        }

        return driven with { Spot = to, Since = start + available, Reached = reached };
    }

    /// <summary>From one minute to the next a vehicle keeps its speed. Over a longer time, its plan is the better guess.</summary>
    private void Expect()
    {
        double slowness = track.Latest.Network > 0 ? track.Latest.Slowness : track.Pace.Slowness;
        double time = start;
        foreach ((int index, double share) in RouteMap.PiecesBetween(from, to))
        {
            double usual = share * schedule.UsualMillisecondsOn(index);
            var piece = new Piece(index, usual) { Driving = track.IsFollowed ? slowness * usual : share * schedule.MillisecondsOn(index) };
            bool isFirst = index == from.Index;
            if ((!isFirst || from.Share == 0) && schedule.HasWaitAt(index))
            {
                long reached = isFirst ? track.Since : (long)Math.Round(time);
                piece.Needed = Math.Max(0, reached + Units.ToMilliseconds(told.Trip.Trip.NeededAt(index)) - (long)Math.Round(time));
                piece.Wait = Math.Max(0, Halts.DueToLeave(told, index, reached) - (long)Math.Round(time));
            }

            // One that was seen standing a minute ago has stood for all the time that it did not need to get here.
            if (isFirst && track.IsFollowed && track.Halt is not null && from != default)
                piece.Wait = Math.Max(piece.Wait, at - start);
            pieces.Add(piece);
            time += piece.Wait + piece.Driving;
        }
    }

    /// <summary>A vehicle that is seen where it may stand may have been there for a while.</summary>
    private long ArrivalTime()
    {
        long expected = start + (long)Math.Round(pieces.Sum(piece => piece.Wait + piece.Driving));
        if (!map.IsStandAt(to) || expected >= at)
            return at;
        bool hasWait = schedule.HasWaitAt(to.Index);
        return track.IsFollowed || (hasWait && at <= Halts.DueToLeave(told, to.Index, expected) + Halts.LeastAtStop) ? expected : at;
    }

    /// <summary>Breaks and rests get their time before the waits for others do.</summary>
    private void FitWaits(long available)
    {
        double driving = pieces.Sum(piece => piece.Driving);
        long forNeeds = Math.Max(0, available - (long)(track.IsFollowed ? driving : LeastShareBesideBreak * driving));
        long forSpare = Math.Max(0, available - (long)Math.Round(driving) - pieces.Sum(piece => piece.Needed));
        foreach (Piece piece in pieces.Where(piece => piece.Wait > 0))
        {
            long needed = Math.Min(piece.Needed, forNeeds);
            long spare = Math.Min(piece.Wait - piece.Needed, forSpare);
            (forNeeds, forSpare) = (forNeeds - needed, forSpare - spare);

            bool goesOn = piece.Index == from.Index && track.Halt is not null;
            long wait = goesOn ? Math.Min(Halts.ToTheMinute(needed + spare, piece.Needed), available) : needed + spare;
            piece.Wait = goesOn || wait >= Halts.LeastAtStop || !track.IsMeasured ? wait : 0;
        }
    }

    /// <summary>After a long silence, what differs goes as near to the position as is credible, so that most of the plan holds.</summary>
    private void FitDriving(double time)
    {
        foreach (Piece piece in track.IsFollowed ? [] : Enumerable.Reverse(pieces))
        {
            double lacking = time - pieces.Sum(each => each.Driving);
            if (Math.Abs(lacking) < 0.5)
                return;
            piece.Driving = Math.Max(piece.Driving + lacking, LeastShareOfTime * piece.Usual);
        }

        double sum = pieces.Sum(piece => piece.Driving);
        foreach (Piece piece in pieces)
            piece.Driving = sum > 0 ? piece.Driving * time / sum : time / pieces.Count;
    }

    private Track WithHalt(Track driven, Piece piece, long since)
    {
        bool isFirst = piece.Index == from.Index;
        long forOthers = Halts.ForOthers(track, told, since, since + piece.Wait);
        bool isRest = !isFirst || (track.Halt?.IsRest ?? true);
        return Halts.Extended(driven, isFirst ? from : new Spot(piece.Index), since, since + piece.Wait, isRest, forOthers);
    }

    /// <param name="Index">The edge.</param>
    /// <param name="Usual">The network's time for the piece.</param>
    private sealed record Piece(int Index, double Usual)
    {
        public long Wait { get; set; }

        /// <summary>The part of the wait that is a break or a rest.</summary>
        public long Needed { get; set; }

        public double Driving { get; set; }
    }
}
