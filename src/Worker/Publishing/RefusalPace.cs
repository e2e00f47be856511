using System.Diagnostics;

namespace VppWorker.Worker.Publishing;

/// <summary>
/// When to offer refused messages again, and how many. Each offer is one more copy for the subscribers that took the first. So while
/// the queue stays full, one message is offered at growing intervals; once it has room, groups double for as long as they are taken.
/// </summary>
internal sealed class RefusalPace
{
    private const int LargestGroup = 256;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(16);

    private readonly Stopwatch sinceLastOffer = Stopwatch.StartNew();
    private TimeSpan pause = TimeSpan.Zero;

    public bool IsDue => sinceLastOffer.Elapsed >= pause;

    public int GroupSize { get; private set; } = 1;

    public void Record(int offered, int refused)
    {
        sinceLastOffer.Restart();
        bool allWereTaken = offered > 0 && refused == 0;
        GroupSize = allWereTaken ? Math.Min(2 * GroupSize, LargestGroup) : 1;
        if (allWereTaken)
            pause = TimeSpan.Zero;
        else if (offered == 0 || pause == TimeSpan.Zero)
            pause = ShortestPause;
        else if (pause < LongestPause)
            pause *= 2;
    }
}
