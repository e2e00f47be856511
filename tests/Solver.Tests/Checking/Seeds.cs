namespace VppWorker.Solver.Tests.Checking;

internal static class Seeds
{
    /// <summary>Runs a block of seeded cases, and names the seed of each that fails.</summary>
    public static List<T> Run<T>(int block, int size, Func<int, T> run)
    {
        List<T> results = [];
        List<string> failures = [];
        foreach (int seed in Enumerable.Range(block * size, size))
        {
            if (Record.Exception(() => results.Add(run(seed))) is not { } error)
                continue;
            string? place = error.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("VppWorker", StringComparison.Ordinal));
            failures.Add($"Seed {seed}: {error.Message}\n{place}");
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {size} failed.\n{string.Join('\n', failures)}");
        return results;
    }
}
