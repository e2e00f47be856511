using Npgsql;
using VppWorker.Integration.Tests.Services;
using VppWorker.Persistence;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>A worker that is one release behind its database.</summary>
public sealed class UpgradeTests
{
    private const string Line = "A later release of vpp has migrated this database";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Sessions_of_release_1_may_relay_but_change_nothing_else_and_a_person_may_do_both()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        string[] writes =
        [
            "DELETE FROM networks", "DELETE FROM batches", "DELETE FROM refusals", "UPDATE windows SET attempts = 1", "DELETE FROM trips",
            "DELETE FROM revisions", "DELETE FROM plans", "INSERT INTO outbox SELECT * FROM outbox",
        ];

        // What a command of release 1 sets, and what its worker does under any name.
        foreach (string setup in (string[])["SET application_name = 'vpp'", "SET idle_in_transaction_session_timeout = '120s'"])
        {
            await using NpgsqlConnection session = await sandbox.OpenDatabaseAsync();
            await session.ExecuteAsync(setup, [], Cancellation);
            foreach (string write in writes)
            {
                var refusal = await Assert.ThrowsAsync<PostgresException>(() => session.ExecuteAsync(write, [], Cancellation));
                Assert.StartsWith(Line, refusal.MessageText);
                // Release 1 holds its messages through errors of this class.
                Assert.StartsWith("57", refusal.SqlState);
            }

            await session.ExecuteAsync("UPDATE outbox SET sent_at = now()", [], Cancellation);
        }

        await sandbox.ExecuteAsync(string.Join(';', writes));
    }

    [Fact]
    public async Task This_release_ends_with_one_line_when_a_later_one_turns_it_away_and_loses_no_request()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        ChildProcess worker = await sandbox.StartWorkerAsync();
        string function = await sandbox.ScalarAsync<string>("SELECT pg_get_functiondef('refuse_outdated_writer'::regproc)");
        string today = $"session_level < {SessionSetup.SchemaLevel} ";
        Assert.Contains(today, function);

        await sandbox.ExecuteAsync(function.Replace(today, $"session_level < {SessionSetup.SchemaLevel + 1} "));
        await sandbox.Broker.PublishAsync(new SampleLoad(1).Batch(1));

        foreach (ProcessResult ended in (ProcessResult[])[await worker.WaitForExitAsync(), await sandbox.RunAsync("run")])
        {
            Assert.Equal(1, ended.ExitCode);
            Assert.StartsWith($"vpp: {Line}", ended.Error.TrimEnd().Split('\n')[^1]);
        }

        await Eventually.TrueAsync(async () => await sandbox.Broker.CountAsync(BrokerClient.Requests) == 1, () => "the request to wait");
    }
}
