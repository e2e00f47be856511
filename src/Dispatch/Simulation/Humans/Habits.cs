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
        return new Mishaps(random.Chance(0.1), random.Chance(0.1) ? coffee : null, random.Chance(0.02) ? breakdown : null);
    }
}

/// <summary>Standing that nobody planned, after some share of the way.</summary>
internal sealed record Halt(double AfterShare, double Length);
