using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace VppWorker.Solver.Methods.Distances;

/// <summary>Vectorised work on rows of costs. 128 bits are portable, and unlike <c>Vector&lt;T&gt;</c> compile ahead of time.</summary>
internal static class CostRows
{
    /// <summary>The largest value, or 0 where none is positive.</summary>
    public static double Max(ReadOnlySpan<double> row)
    {
        ReadOnlySpan<Vector128<double>> vectors = MemoryMarshal.Cast<double, Vector128<double>>(row);

        // Two running maxima let the processor work on two vectors at once.
        Vector128<double> even = Vector128<double>.Zero;
        Vector128<double> odd = Vector128<double>.Zero;
        for (int i = 1; i < vectors.Length; i += 2)
        {
            even = Vector128.MaxNative(even, vectors[i - 1]);
            odd = Vector128.MaxNative(odd, vectors[i]);
        }

        Vector128<double> both = Vector128.MaxNative(even, odd);
        double max = Math.Max(both[0], both[1]);
        int leftOver = row.Length % 4;
        foreach (double value in row[^leftOver..])
            max = Math.Max(max, value);
        return max;
    }

    /// <summary>Lowers each value of a row to the sum of two others, where that is less. Those may be longer.</summary>
    public static void LowerToSum(Span<double> row, ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        Span<Vector128<double>> vectors = MemoryMarshal.Cast<double, Vector128<double>>(row);
        ReadOnlySpan<Vector128<double>> a = MemoryMarshal.Cast<double, Vector128<double>>(first)[..vectors.Length];
        ReadOnlySpan<Vector128<double>> b = MemoryMarshal.Cast<double, Vector128<double>>(second)[..vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] = Vector128.MinNative(vectors[i], a[i] + b[i]);
        if (row.Length % 2 == 1)
            row[^1] = Math.Min(row[^1], first[row.Length - 1] + second[row.Length - 1]);
    }
}
