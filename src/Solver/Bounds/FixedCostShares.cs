using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Bounds;

/// <summary>
/// Splits the fixed part of each road's cost, what a leader pays more than a follower, between the trips that could use the road.
/// The shares are multiplicative weights: they start equal, and a trip's grows each time that it takes the road.
/// </summary>
internal sealed class FixedCostShares
{
    /// <summary>Weights start low in the range of single precision, to leave room to grow.</summary>
    private const float LeastWeight = 1e-30f;
    private const float MostWeight = 1e30f;

    /// <summary>For each trip, a weight for each of its choices.</summary>
    private readonly float[][] weights;
    private readonly double[] totalOnRoad;

    /// <param name="roadCount">Roads are numbered below this.</param>
    /// <param name="choices">For each trip, the roads that it could use. A choice is an index into that list.</param>
    public FixedCostShares(int roadCount, IEnumerable<int[]> choices)
    {
        totalOnRoad = new double[roadCount];
        List<float[]> all = [];
        foreach (int[] roads in choices)
        {
            all.Add(new float[roads.Length]);
            Array.Fill(all[^1], LeastWeight);
            foreach (int road in roads)
                totalOnRoad[road] += LeastWeight;
        }

        weights = [.. all];
    }

    /// <summary>The factor by which weights grow in a round, counted from 0. It falls, so that the shares settle.</summary>
    public static float GrowthIn(int round, float stepSize) => 1 + (stepSize / MathF.Sqrt(1 + (round / 10f)));

    /// <summary>A trip's share of the road of one of its choices. The shares of a road add up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareOf(int trip, int choice, int road) => weights[trip][choice] / totalOnRoad[road];

    public void Grow(int trip, int choice, int road, float growth)
    {
        ref float weight = ref weights[trip][choice];
        float grown = Math.Min(weight * growth, MostWeight);
        totalOnRoad[road] += (double)grown - weight;
        weight = grown;
    }
}
