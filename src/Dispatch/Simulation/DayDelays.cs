using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace VppWorker.Dispatch.Simulation;

/// <summary>What holds vehicles up on a simulated day. Only a vehicle that meets a delay learns of it.</summary>
internal interface IDayDelays
{
    /// <summary>How long after its earliest departure a trip is ready to leave.</summary>
    TimeSpan LateStartOf(string tripId);

    /// <summary>
    /// The extra time of a vehicle that enters the road between two nodes at a time, and would need the usual time for it.
    /// </summary>
    TimeSpan ExtraOn(string from, string to, TimeSpan usual, DateTimeOffset entered);
}

/// <summary>
/// A road that takes longer for those who enter it from <paramref name="Start"/> until just before <paramref name="End"/>.
/// </summary>
internal sealed record SlowRoad(string From, string To, DateTimeOffset Start, DateTimeOffset End, TimeSpan Extra);

/// <summary>The delays that a user has listed. Those of one road at one time add up.</summary>
internal sealed class ListedDelays(IReadOnlyDictionary<string, TimeSpan> lateStarts, IEnumerable<SlowRoad> slowRoads) : IDayDelays
{
    private readonly ILookup<(string From, string To), SlowRoad> byRoad = slowRoads.ToLookup(road => (road.From, road.To));

    public TimeSpan LateStartOf(string tripId) => lateStarts.GetValueOrDefault(tripId);

    public TimeSpan ExtraOn(string from, string to, TimeSpan usual, DateTimeOffset entered) =>
        TimeSpan.FromTicks(byRoad[(from, to)].Where(road => road.Start <= entered && entered < road.End).Sum(road => road.Extra.Ticks));
}

/// <summary>
/// An ordinary day, drawn from a seed. Each delay depends only on the seed and on its trip, or its road and hour, so plans with other
/// options meet the same day. The figures are a modelling choice.
/// </summary>
internal sealed class DrawnDelays(int seed) : IDayDelays
{
    private const double ShareOfLateStarts = 0.25;
    private const double MeanMinutesLate = 15;
    private const double SlowRoadsPerHourOfDriving = 1;
    private const double MeanExtraMinutes = 2.5;

    public TimeSpan LateStartOf(string tripId) => Draw($"start\0{tripId}", ShareOfLateStarts, MeanMinutesLate);

    public TimeSpan ExtraOn(string from, string to, TimeSpan usual, DateTimeOffset entered) => Draw(
        Invariant($"road\0{from}\0{to}\0{entered.UtcTicks / TimeSpan.TicksPerHour}"),
        chance: 1 - Math.Exp(-SlowRoadsPerHourOfDriving * usual.TotalHours),
        MeanExtraMinutes);

    /// <summary>With some chance a delay, which is exponentially distributed and rounded up to whole minutes.</summary>
    private TimeSpan Draw(string subject, double chance, double meanMinutes)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(Invariant($"{seed}\0{subject}")));
        return Uniform(hash) < chance
            ? TimeSpan.FromMinutes(Math.Ceiling(-meanMinutes * Math.Log(Uniform(hash.AsSpan(4)))))
            : TimeSpan.Zero;

        static double Uniform(ReadOnlySpan<byte> bytes) => (BinaryPrimitives.ReadUInt32BigEndian(bytes) + 0.5) / (1L << 32);
    }
}
