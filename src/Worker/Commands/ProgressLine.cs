using System.Diagnostics;
using VppWorker.Solver;

namespace VppWorker.Worker.Commands;

/// <summary>
/// Shows on standard error how far long work has come. On a terminal it is one line that is gone afterwards, and in a log it is a line
/// every half minute.
/// </summary>
internal sealed class ProgressLine : IProgress<PlanningProgress>, IDisposable
{
    private const int BarWidth = 20;

    private readonly Lock gate = new();
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly bool isOnTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Timer timer;
    private PlanningProgress latest;
    private int drawnWidth;
    private bool isDone;

    // A timer draws, so that the clock runs through a long stage and quick work shows nothing.
    public ProgressLine(string stage)
    {
        Report(stage, double.NaN);
        timer = new Timer(_ => Draw(), null, dueTime: isOnTerminal ? 400 : 30_000, period: isOnTerminal ? 100 : 30_000);
    }

    public void Report(PlanningProgress value)
    {
        lock (gate)
            latest = value;
    }

    /// <summary>For work that saves nothing. The share that is done is NaN where it is not known.</summary>
    public void Report(string stage, double share) => Report(new PlanningProgress(stage, share, Saving: double.NaN));

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isDone = true;
            if (drawnWidth > 0)
                Console.Error.Write($"\r{new string(' ', drawnWidth)}\r");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            if (isDone)
                return;
            if (!isOnTerminal)
            {
                Terminal.WriteLine(Text());
                return;
            }

            // A line that wraps cannot be drawn over.
            string line = Text().PadRight(drawnWidth);
            drawnWidth = Math.Min(line.Length, (Console.WindowWidth is > 1 and int width ? width : 80) - 1);
            Console.Error.Write($"\r{line[..drawnWidth]}");
        }
    }

    private string Text()
    {
        string line = FormattableString.Invariant($"{Stopwatch.GetElapsedTime(began).TotalSeconds,5:0.0} s  ");
        if (!double.IsNaN(latest.Fraction))
            line += $"[{new string('#', (int)(Math.Clamp(latest.Fraction, 0, 1) * BarWidth)).PadRight(BarWidth, '.')}] ";
        if (!double.IsNaN(latest.Saving))
            line += FormattableString.Invariant($"saving {100 * latest.Saving:0.00}%  ");
        return line + latest.Stage;
    }
}
