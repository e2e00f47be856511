using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Methods;

/// <summary>
/// Equation 1's rate(k) = 1 + eta (k - 1), in thousandths. For an eta of up to three decimals every product with a cost is then a whole
/// number, so equal sums compare as equal in whatever order they were added.
/// </summary>
internal readonly struct Rates(double eta)
{
    public const double Alone = 1000;

    /// <summary>Keeps <see cref="Follow"/> above zero, since <see cref="LongestUseful"/> divides by it.</summary>
    private const double LeastFollow = 1e-9;

    /// <summary>What a group pays once, and so what two groups save by merging. The paper's leaders save nothing.</summary>
    public double Lead { get; } = Math.Min(Math.Round(new CostModel(eta).FollowerSaving * Alone, 9), Alone - LeastFollow);

    /// <summary>What every vehicle of a group pays: eta.</summary>
    public double Follow => Alone - Lead;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int vehicles) => Lead + (Follow * vehicles);

    /// <summary>A group that could drive <paramref name="direct"/> never gains from a route longer than this.</summary>
    public long LongestUseful(long direct, int vehicles) =>
        (long)Math.Min((direct * Of(vehicles) / (Follow * vehicles)) + 1, Units.Infinite - 1);
}
