using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>
/// What one run came to. Daily rests are counted, and priced as breaks, since one costs what dozens of trips save. Pace is free: what
/// it costs in time is about saved in fuel.
/// </summary>
internal sealed class Outcome
{
    private const double LeastRest = 9 * Seconds.Hour;
    private const double RestPricedAs = 45 * Seconds.Minute;
    private const double ShortStop = 4 * Seconds.Minute;

    public Outcome(Run run, CostModel prices)
    {
        Run = run;
        foreach ((int index, Passage passage) in run.Passages.Index())
        {
            Road road = run.Course.RoadAt(index);
            double share = run.Course.EndOf(index) - run.Course.StartOf(index);
            RoadCost += share * road.Cost;
            Metres += share * road.LengthMetres;
            Fuel += road.Cost * (share - (passage.Followed * prices.FollowerSaving) - (passage.Led * prices.LeaderSaving));
            FollowerMetres += passage.Followed * road.LengthMetres;
        }

        // Standing before the load was ready, or after the arrival, holds nothing up.
        double departed = run.Departed.GetValueOrDefault();
        double[] atOrigin = [.. StandsBetween(run.Ready, departed)];
        double[] onTheWay = [.. StandsBetween(departed, run.Arrived.GetValueOrDefault())];
        Rests = atOrigin.Concat(onTheWay).Count(stand => stand >= LeastRest);
        ShortStops = onTheWay.Count(stand => stand < ShortStop);
        TimePrice = (prices.PerSecondAtOrigin * (departed - run.Ready - atOrigin.Sum(stand => stand - Priced(stand))))
            + (prices.PerSecond * (run.Course.Driving + onTheWay.Sum(Priced)));

        static double Priced(double stand) => stand < LeastRest ? stand : RestPricedAs;
    }

    public Run Run { get; }

    /// <summary>What its route would have burnt without platoons.</summary>
    public double RoadCost { get; }

    public double Fuel { get; }

    public double TimePrice { get; }

    public double Metres { get; }

    public double FollowerMetres { get; }

    public int Rests { get; }

    /// <summary>Stops on the way of under four minutes.</summary>
    public int ShortStops { get; }

    /// <summary>How far it missed its deadline; zero if by no more than a minute.</summary>
    public TimeSpan Late => Seconds.ToTime(Run.Arrived.GetValueOrDefault()) - Run.Trip.LatestArrival is { TotalMinutes: > 1 } late
        ? late
        : TimeSpan.Zero;

    private IEnumerable<double> StandsBetween(double from, double until) => Run.Timeline
        .Where(entry => entry.Activity is DriverActivity.Wait or DriverActivity.Break or DriverActivity.Rest)
        .Select(entry => Times.Earlier(entry.End, Seconds.ToTime(until)) - Times.Later(entry.Start, Seconds.ToTime(from)))
        .Select(stand => stand.TotalSeconds)
        .Where(stand => stand > 0);
}
