using System.CommandLine;
using VppWorker.Persistence;

namespace VppWorker.Worker.Commands;

internal static class MigrateCommand
{
    public static Command Create() => new Command("migrate", "Creates the database's schema, or brings it up to date.")
        .SetDatabaseAction(async (_, database, cancellation) =>
        {
            IReadOnlyList<string> applied = await database.MigrateAsync(cancellation);
            Terminal.WriteLine(applied.Count == 0 ? "The database is up to date." : $"Applied {string.Join(", ", applied)}.");
            return ExitCodes.Done;
        })
        .WithExamples("ConnectionStrings__Postgres='Host=localhost;Database=vpp;Username=vpp' vpp migrate");
}
