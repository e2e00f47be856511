namespace VppWorker.Solver.Search.Moves;

/// <summary>A change to the trips that a lane has chosen.</summary>
internal interface IMove
{
    /// <summary>
    /// Tries the change. It leaves every trip in, and within its limits. At temperature 0 it never raises the cost.
    /// </summary>
    void Apply();
}

/// <summary>A move with a way to choose its trips, its share of the work, and how it has fared.</summary>
/// <param name="Name">For the trace.</param>
/// <param name="Share">Its part of the work, against those of the other neighbourhoods.</param>
/// <param name="Choose">Chooses the trips to move, given the first.</param>
/// <param name="Move">What to do with them.</param>
internal sealed record Neighbourhood(string Name, double Share, Action<int> Choose, IMove Move)
{
    public long Work { get; private set; }

    public long Attempts { get; private set; }

    /// <summary>The attempts that lowered the cost.</summary>
    public long Improvements { get; private set; }

    /// <summary>By how much they lowered it in all, in thousandths.</summary>
    public double Gain { get; private set; }

    /// <summary>Whether it has had less of its share of the work than another has of its own.</summary>
    public bool IsBehind(Neighbourhood other) => Work * other.Share < other.Work * Share;

    public void Count(long work, long changeInCost)
    {
        Work += work;
        Attempts++;
        Improvements += changeInCost < 0 ? 1 : 0;
        Gain += Math.Max(0, -changeInCost);
    }
}
