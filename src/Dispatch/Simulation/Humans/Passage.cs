namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>One edge, as a truck drove it.</summary>
internal sealed class Passage(double entered)
{
    public double Entered => entered;

    public double Left { get; set; }

    /// <summary>The share of the edge that it drove behind a leader.</summary>
    public double Followed { get; set; }

    /// <summary>The share of the edge that it drove with a follower behind.</summary>
    public double Led { get; set; }

    /// <summary>The trip at the head of the last platoon that it followed in there.</summary>
    public string? Leader { get; set; }
}
