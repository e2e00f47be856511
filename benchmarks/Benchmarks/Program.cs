using System.CommandLine;
using System.Text.Json;
using VppWorker.Benchmarks.Bookings;
using VppWorker.Benchmarks.Comparison;
using VppWorker.Benchmarks.Kernels;
using VppWorker.Benchmarks.Paper;
using VppWorker.Formats;

var root = new RootCommand("The solver's benchmarks. Build them with -c Release.")
{
    KernelsCommand.Create(),
    PaperCommands.Tuned(),
    PaperCommands.Experiments(),
    ComparisonCommands.Peers(),
    ComparisonCommands.Growth(),
    ComparisonCommands.GrowthChild(),
    BookingsCommand.Create(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception bad) when (bad is InputException or JsonException)
{
    Console.Error.WriteLine(bad.Message);
    return 2;
}
