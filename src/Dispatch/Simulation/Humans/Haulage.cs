namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>The lorries of one day, tick by tick.</summary>
internal sealed class Haulage
{
    private readonly List<Run> moving = [];

    public List<Lorry> Lorries { get; } = [];

    /// <summary>When the next of them has something to do; infinite once all are done.</summary>
    public double WakesAt => Lorries.Count == 0 ? double.PositiveInfinity : Lorries.Min(lorry => lorry.WakesAt);

    public static double TickAfter(double now, double due) => Math.Max(now + Seconds.Tick, Seconds.Tick * Math.Floor(due / Seconds.Tick));

    /// <summary>Brings each up to a moment, at which its position can then be read.</summary>
    public void Advance(double now)
    {
        foreach (Lorry lorry in Lorries)
            lorry.Advance(now);
    }

    /// <summary>Drives the tick that starts at that moment.</summary>
    public void Drive(double now)
    {
        moving.Clear();
        foreach (Lorry lorry in Lorries)
        {
            if (lorry.Current is { } run && run.TryMove(now))
                moving.Add(run);
        }

        Coupling.Drive(moving, now);
    }
}
