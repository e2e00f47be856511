using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>How one driver differs from the plan. The figures here and in <see cref="Mishaps"/> are a modelling choice.</summary>
/// <param name="Pace">Against the network's speeds.</param>
/// <param name="Overstay">The time past the end of each break or rest.</param>
internal sealed record Habits(double Pace, double Overstay)
{
    public static Habits Draw(Random random) => new(random.Between(0.96, 1.03), -75 * Math.Log(1 - random.NextDouble()));
}

/// <summary>What happens on one trip, whether or not it is guided.</summary>
/// <param name="PassesUpBreak">The driver drives past the first break that he is told to take, if the next stop is in safe reach.</param>
/// <param name="Coffee">Taken at the next stop.</param>
/// <param name="Breakdown">Spent at the roadside.</param>
internal sealed record Mishaps(bool PassesUpBreak, Halt? Coffee, Halt? Breakdown)
{
    public static Mishaps Draw(Random random)
    {
        var coffee = new Halt(random.NextDouble(), random.Between(300, 1200));
        var breakdown = new Halt(random.NextDouble(), random.Between(1200, 5400));
        return new Mishaps(random.NextDouble() < 0.1, random.NextDouble() < 0.1 ? coffee : null, random.NextDouble() < 0.02 ? breakdown : null);
    }
}

/// <summary>Standing that nobody planned, after some share of the way.</summary>
internal sealed record Halt(double AfterShare, double Length);

internal static class Draws
{
    /// <summary>Depends only on the seed and the subject, so that runs with other options or other trips meet the same people.</summary>
    public static Random For(int seed, string subject) =>
        new(BinaryPrimitives.ReadInt32BigEndian(SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed}\0{subject}")))));

    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>From the standard normal distribution, by the Box-Muller transform.</summary>
    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
