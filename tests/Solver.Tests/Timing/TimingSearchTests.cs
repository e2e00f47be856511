using VppWorker.Solver.Model;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Solver.Tests.Timing;

/// <summary>Holds the timing search to a brute force, which tries every wait on a grid at every stop. Times are in minutes.</summary>
public class TimingSearchTests
{
    private const long Minute = 60_000;
    private const int Step = 15;

    /// <summary>A minute costs 1,000 on the way and 200 at the origin.</summary>
    private static readonly CostModel Prices = CostModel.Of(FreightCases.Priced);

    [Theory]
    [InlineData(DriverRules.Eu)]
    [InlineData(DriverRules.Us)]
    public void Alone_it_finds_the_least_overrun_then_the_least_lateness_then_the_least_cost(DriverRules rules)
    {
        int[] waits = [0, 15, 30, 45, 60, 540, 555, 600, 660, 675];
        HashSet<(bool IsLawful, bool IsLate)> kinds = [];
        for (int seed = 0; seed < 150; seed++)
        {
            var road = new Case(new Random(seed), rules, links: 4, longestLink: 20);

            Way found = new TimingSearch(road.Line, road.Start, road.Deadline * Minute).Run()!;

            Outcome best = road.AllWaits(waits).Select(road.Drive).MinBy(way => way.Rank)!;
            Assert.Equal((seed, best.Rank), (seed, road.Drive(road.WaitsOf(found)).Rank));
            kinds.Add((best.Overrun == 0, best.Late > 0));
        }

        Assert.Equal(4, kinds.Count);
    }

    [Theory]
    [InlineData(DriverRules.Eu)]
    [InlineData(DriverRules.None)]
    public void Among_others_it_finds_the_cheapest_lawful_way(DriverRules rules)
    {
        int[] waits = [.. Enumerable.Range(0, 9).Select(steps => steps * Step)];
        int meetings = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var road = new Case(random, rules, links: 4, longestLink: 7) { Deadline = 7 * 60 };
            Way alone = new TimingSearch(road.Line, road.Start, road.Deadline * Minute).Run()!;
            if (road.Drive(road.WaitsOf(alone)) is not { Overrun: 0, Late: 0 } || alone.Elapsed > alone.Driving + (120 * Minute))
                continue;

            var room = new Room(road.Start.Standing, road.Line.StintsOf(alone, road.Start), unloading: 0, margin: 0);
            var others = new Others(random, road);
            Way found = new TimingSearch(road.Line, road.Start, road.Deadline * Minute) { Room = room, Company = others }.Run()!;

            Outcome driven = road.Drive(road.WaitsOf(found));
            (int, int) allowances = road.Drive(road.WaitsOf(alone)).AllowancesLeft;
            bool Counts(Outcome way) => way is { Overrun: 0, Late: 0 } && way.AllowancesLeft == allowances;
            long least = road.AllWaits(waits).Select(road.Drive).Where(Counts).Min(others.CostOf);
            Assert.True(driven is { Overrun: 0, Late: 0 }, $"Seed {seed} gives {driven}.");
            Assert.True(others.CostOf(driven) <= least, $"Seed {seed} costs {others.CostOf(driven)}, not {least}.");
            meetings += others.CostOf(driven) < driven.Cost ? 1 : 0;
        }

        Assert.InRange(meetings, 30, 150);
    }

    private sealed record Outcome(double Overrun, long Late, long Cost, int[] Entries, (int, int) AllowancesLeft)
    {
        public (double, long, long) Rank => (Overrun, Late, Cost);
    }

    /// <summary>A driver who has stood for a while at a stop on the way, or at the origin, with some links to drive.</summary>
    private sealed class Case
    {
        private readonly Tachograph driver;
        private readonly bool[] isStop;
        private readonly int stood;
        private readonly bool hasLeft;

        public Case(Random random, DriverRules rules, int links, int longestLink)
        {
            Driving = [.. Enumerable.Range(0, links).Select(_ => Step * random.Next(1, longestLink))];
            isStop = [true, .. Enumerable.Range(1, links - 1).Select(_ => random.Next(4) > 0)];
            stood = Step * random.Next(3);
            hasLeft = random.Next(2) == 0;
            Deadline = stood + Driving.Sum() + (Step * random.Next(60));

            int sinceBreak = Step * random.Next(19);
            int sinceRest = sinceBreak + (Step * random.Next(19));
            Trip trip = FreightCases.Trip("a", "a", "b") with
            {
                Driver = FreightCases.Driver(sinceBreak, sinceRest, sinceRest + (Step * random.Next(16))),
                Allowances = new DriverAllowances { ExtendedDaysLeft = random.Next(2), ReducedRestsLeft = random.Next(3) },
            };
            driver = new Tachograph(Law.Of(rules)).Told(trip);
            Start = new Start(new Progress(0, DriverClock.Of(rules, default).Restated(trip), Prices) { HasLeft = hasLeft }, stood * Minute);
            Line = new Line([.. Driving.Select(minutes => minutes * Minute)], isStop, Prices);
        }

        public int[] Driving { get; }

        public int Deadline { get; init; }

        public Start Start { get; }

        public Line Line { get; }

        public int[] WaitsOf(Way way) =>
            [.. Enumerable.Range(0, Driving.Length).Select(link => (int)(way.WaitAt(link) / Minute) + (link == 0 ? stood : 0))];

        public IEnumerable<int[]> AllWaits(int[] lengths) => isStop.Skip(1).Aggregate(
            lengths.Where(wait => wait >= stood).Select(wait => new[] { wait }),
            (ways, mayWait) => ways.SelectMany(_ => mayWait ? lengths : [0], (way, wait) => (int[])[.. way, wait]));

        public Outcome Drive(int[] waits)
        {
            Tachograph clock = driver;
            int time = 0;
            int[] entries = new int[Driving.Length];
            for (int link = 0; link < Driving.Length; link++)
            {
                Assert.True(isStop[link] || waits[link] == 0);
                clock = clock.Wait(TimeSpan.FromMinutes(waits[link])).Drive(TimeSpan.FromMinutes(Driving[link]));
                entries[link] = time + waits[link];
                time = entries[link] + Driving[link];
            }

            long cost = (1000L * time) - (hasLeft ? 0 : 800L * waits[0]);
            return new Outcome(clock.Overrun.TotalMinutes, Math.Max(0, time - Deadline), cost, entries, clock.AllowancesLeft);
        }
    }

    /// <summary>On each link, two vehicles that enter it at times of their own. Following one saves 500 a minute.</summary>
    private sealed class Others(Random random, Case road) : ICompany
    {
        public int Beam => 48;

        public double EasingRebate => 0;

        public long LeastWaitAt(int junction) => 0;

        public long PriceOfWaitingAt(int junction) => 0;

        private readonly int[][] entries =
        [
            .. road.Driving.Select((_, link) =>
                Enumerable.Range(0, 2).Select(_ => road.Driving.Take(link).Sum() + (Step * random.Next(9))).ToArray()),
        ];

        public long LeastRun => 0;

        public bool IsInRun => false;

        public long CostOf(Outcome way) =>
            way.Cost - way.Entries.Select((entry, link) => entries[link].Contains(entry) ? 500L * road.Driving[link] : 0).Sum();

        public long MostSavingFrom(int junction) => 500_000L * road.Driving.Skip(junction).Sum();

        public long SavingOn(int link, long entry, long exit) =>
            entries[link].Any(time => time * Minute == entry) ? 500_000L * road.Driving[link] : 0;

        public IEnumerable<long> MeetingTimes(int junction, long after, long until) => Enumerable.Range(junction, entries.Length - junction)
            .SelectMany(link => entries[link], (link, entry) => Minute * (entry - road.Driving[junction..link].Sum()))
            .Where(time => time > after && time <= until)
            .Distinct()
            .Order();

        public IEnumerable<long> EasedExits(int link, long entry, long usualExit) => [];

        public long LatestArrivalAfterLosingTime(int junction) => road.Deadline * Minute;
    }
}
