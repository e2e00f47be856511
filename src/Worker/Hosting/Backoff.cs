using Polly;
using Polly.Retry;

namespace VppWorker.Worker.Hosting;

/// <summary>A failed attempt, and how many have failed in a row, this one included.</summary>
internal readonly record struct Failure(Exception Error, int InARow)
{
    /// <summary>The first failure is logged, then about two a minute.</summary>
    public bool IsWorthLogging => InARow == 1 || InARow % 10 == 0;
}

/// <summary>The one policy for trying again. Pauses grow from 0.1 s to 3 s, with jitter so that replicas do not return as one.</summary>
internal static class Backoff
{
    private static readonly ResiliencePropertyKey<Func<Failure, bool>> Verdict = new(nameof(Verdict));

    private static readonly ResiliencePipeline Policy = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromSeconds(0.1),
            MaxDelay = TimeSpan.FromSeconds(3),
            UseJitter = true,
            ShouldHandle = attempt => ValueTask.FromResult(TriesAgain(attempt)),
        })
        .Build();

    /// <summary>Runs the work until it succeeds, and returns how many attempts failed before that.</summary>
    /// <param name="work">One attempt.</param>
    /// <param name="triesAgain">Asked after each failure. If it says no, the failure is thrown.</param>
    /// <param name="cancellation">After it, any failure is thrown as a cancellation.</param>
    public static async Task<int> RetryAsync(
        Func<CancellationToken, Task> work, Func<Failure, bool> triesAgain, CancellationToken cancellation)
    {
        int attempts = 0;
        ResilienceContext context = ResilienceContextPool.Shared.Get(cancellation);
        context.Properties.Set(Verdict, triesAgain);
        try
        {
            await Policy.ExecuteAsync(AttemptAsync, context);
            return attempts - 1;
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
        }

        ValueTask AttemptAsync(ResilienceContext _)
        {
            attempts++;
            return new ValueTask(work(cancellation));
        }
    }

    private static bool TriesAgain(RetryPredicateArguments<object> attempt)
    {
        if (attempt.Outcome.Exception is not { } error)
            return false;

        attempt.Context.CancellationToken.ThrowIfCancellationRequested();
        Func<Failure, bool> verdict = attempt.Context.Properties.GetValue(Verdict, _ => false);
        return verdict(new Failure(error, attempt.AttemptNumber + 1));
    }
}
