using System.CommandLine;
using VppWorker.Persistence;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Commands;

internal static class DatabaseAction
{
    /// <summary>For a command that works on the database. No statement times out: whoever runs it can press Ctrl-C.</summary>
    public static Command SetDatabaseAction(this Command command, Func<ParseResult, Database, CancellationToken, Task<int>> action)
    {
        command.SetAction(async (parsed, cancellation) =>
        {
            // Of two values for one key, the last counts.
            await using var database = new Database($"{WorkerSettings.Load().Postgres};Command Timeout=0");
            try
            {
                return await action(parsed, database, cancellation);
            }
            catch (Exception error) when (SchemaFaults.NeedsMigration(error))
            {
                throw new InvalidOperationException("the database has no schema yet, or that of an older version; run 'vpp migrate'.");
            }
            catch (Exception error) when (Outage.Explains(error))
            {
                throw new InvalidOperationException(Outage.Describe(error));
            }
        });
        return command;
    }
}
