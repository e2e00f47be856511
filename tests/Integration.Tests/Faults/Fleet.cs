using System.Text;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence.Connections;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>Worker processes, each replaced when it is ended. Worker 2 is <c>worker-2</c> in <c>pg_stat_activity</c>.</summary>
internal sealed class Fleet
{
    private readonly Sandbox sandbox;
    private readonly ChildProcess[] workers;
    private readonly StringBuilder earlierLogs = new();

    /// <summary>Starts them all at once, and does not wait.</summary>
    public Fleet(Sandbox sandbox, int size)
    {
        this.sandbox = sandbox;
        workers = [.. Enumerable.Range(0, size).Select(Start)];
    }

    public int Size => workers.Length;

    public string Logs => earlierLogs + string.Concat(workers.Select(worker => worker.Error));

    public Task ReadyAsync() => Task.WhenAll(workers.Select(worker => worker.WaitForLogAsync(Sandbox.ReadyLine)));

    public async Task KillAsync(int index)
    {
        RequireRunning();
        await workers[index].KillAsync();
        Replace(index);
    }

    public async Task KillAllAsync()
    {
        RequireRunning();
        await Task.WhenAll(workers.Select(worker => worker.KillAsync()));
        for (int index = 0; index < Size; index++)
            Replace(index);
    }

    public async Task TerminateAsync(int index)
    {
        await workers[index].WaitForLogAsync(Sandbox.ReadyLine);
        (await workers[index].TerminateAsync()).EnsureSuccess();
        Replace(index);
    }

    /// <summary>No fault but a signal may end a worker.</summary>
    public void RequireRunning()
    {
        if (Array.Find(workers, worker => worker.HasExited) is { } dead)
            throw new InvalidOperationException($"A worker ended by itself:\n{dead.Error}");
    }

    private void Replace(int index)
    {
        earlierLogs.Append(workers[index].Error);
        workers[index] = Start(index);
    }

    private ChildProcess Start(int index)
    {
        string? connection = sandbox.Settings["ConnectionStrings:Postgres"];
        sandbox.Settings["ConnectionStrings:Postgres"] =
            $"{DatabaseAddress.Parse(connection!, Assert.Fail)};Application Name=worker-{index}";
        ChildProcess worker = sandbox.Start("run");
        sandbox.Settings["ConnectionStrings:Postgres"] = connection;
        return worker;
    }
}
