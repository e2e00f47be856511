using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace VppWorker.Dispatch.Simulation.Humans;

internal static class Draws
{
    /// <summary>Depends only on the seed and the subject, so that runs with other options or other trips meet the same people.</summary>
    public static Random For(int seed, string subject)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed}\0{subject}")));
        return new Random(BinaryPrimitives.ReadInt32BigEndian(hash));
    }

    public static bool Chance(this Random random, double chance) => random.NextDouble() < chance;

    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>From the standard normal distribution, by the Box-Muller transform.</summary>
    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
