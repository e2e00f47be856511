namespace VppWorker.Benchmarks.Pipeline;

/// <summary>One row of the printed table.</summary>
internal sealed record Figure(string Measure, string Result)
{
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
