using System.Runtime.ExceptionServices;

namespace VppWorker.Solver;

/// <summary>How many threads a method may use, and what stops it. The default is the calling thread, unstopped.</summary>
internal readonly record struct Workers(int Threads, CancellationToken Cancellation)
{
    /// <summary>Runs the steps, lowest first. A step is told its index and its thread, a number below the count of processors.</summary>
    public void For(int count, Action<int, int> step)
    {
        int next = -1, threads = Math.Min(Math.Min(Threads, count), Environment.ProcessorCount);
        CancellationToken cancellation = Cancellation;
        if (threads <= 1)
        {
            Drain(0);
            return;
        }

        try
        {
            Parallel.For(0, threads, Drain);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        void Drain(int thread)
        {
            try
            {
                for (int index; (index = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    step(index, thread);
                }
            }
            finally
            {
                // After a failure the other threads take no more steps.
                Volatile.Write(ref next, count);
            }
        }
    }
}
