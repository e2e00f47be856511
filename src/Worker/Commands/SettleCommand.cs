using System.CommandLine;
using VppWorker.Formats;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using static System.FormattableString;

namespace VppWorker.Worker.Commands;

/// <summary><c>vpp settle</c>: what each fleet is owed by the others.</summary>
internal sealed class SettleCommand(Command command)
{
    /// <summary>Figures are kept to thousandths, so a trip's may be off by about that.</summary>
    private const double RoundingPerTrip = 0.002;

    private readonly Option<string> network = Flag.Add(command, "--network", "NAME", "Only this network's trips.");
    private readonly Option<string> pool = Flag.Add(command, "--pool", "P", "Only this pool's trips.");
    private readonly Option<string> from = Flag.Add(command, "--from", "TIME", "Only the trips that leave then or later...");
    private readonly Option<string> to = Flag.Add(command, "--to", "TIME", "...and before this time.");
    private readonly Option<bool> json = new("--json") { Description = "Prints a JSON array." };
    private readonly Option<bool> csv = new("--csv") { Description = "Prints CSV, for a spreadsheet." };

    public static Command Create()
    {
        var command = new Command(
            "settle", "Prints what each fleet is owed for its trips' current assignments. A negative amount is to pay.");
        var settle = new SettleCommand(command);
        command.Options.Add(settle.json);
        command.Options.Add(settle.csv);
        command.SetDatabaseAction(settle.RunAsync);
        return command.WithExamples("vpp settle", "vpp settle --network germany --from 2030-01-01 --to 2030-02-01 --csv");
    }

    private static void WriteTable(List<FleetBalance> balances) => Listing.WriteTable(
        balances,
        ("NETWORK", balance => $"{balance.Network}"),
        ("POOL", balance => $"{balance.Pool}"),
        ("FLEET", balance => $"{balance.FleetId ?? "(none)"}"),
        ("TRIPS", balance => $"{balance.Trips}"),
        ("ALONE", balance => $"{balance.SoloCost:0}"),
        ("COST", balance => $"{balance.Cost:0}"),
        ("SHARE", balance => $"{balance.Share:0}"),
        ("OWED", balance => $"{balance.Owed:0;-0;0}"),
        ("IN MONEY", balance => $"{balance.MoneyOwed:0.00;-0.00;0.00}"));

    private static void WriteCsv(List<FleetBalance> balances) => Listing.WriteCsv(
        balances,
        ("network", balance => balance.Network),
        ("pool", balance => balance.Pool),
        ("fleet_id", balance => balance.FleetId),
        ("trips", balance => balance.Trips),
        ("solo_cost", balance => balance.SoloCost),
        ("cost", balance => balance.Cost),
        ("share", balance => balance.Share),
        ("owed", balance => balance.Owed),
        ("money_owed", balance => balance.MoneyOwed));

    /// <summary>Over all of a pool's trips the amounts add up to zero.</summary>
    private static void WarnOfCutPlatoons(List<FleetBalance> balances)
    {
        foreach (IGrouping<(string Network, string Pool), FleetBalance> fleets in balances.GroupBy(each => (each.Network, each.Pool)))
        {
            double open = fleets.Sum(balance => balance.Owed);
            if (Math.Abs(open) <= RoundingPerTrip * fleets.Sum(balance => balance.Trips))
                continue;
            Terminal.WriteLine(
                Invariant($"notice: the amounts of {fleets.Key.Network}/{fleets.Key.Pool} add up to {open:0.###}, not to 0. ")
                + "Some of these trips share savings with trips that leave outside the range.");
        }
    }

    private async Task<int> RunAsync(ParseResult parsed, Database database, CancellationToken cancellation)
    {
        if (parsed.GetValue(json) && parsed.GetValue(csv))
            throw new InputException("give --json or --csv, not both.");
        var filter = new SettlementFilter(parsed.Name(network), parsed.Name(pool), parsed.Time(from), parsed.Time(to));
        if (filter.To <= filter.From)
            throw parsed.Refuse(to, "later than --from");
        if ((filter.Network ?? filter.Pool) is not null && await database.ListPoolsAsync(filter.Network, filter.Pool, cancellation) is [])
            throw new InputException("no batch has named that network and pool; 'vpp plans' lists those in use.");

        List<FleetBalance> balances = await database.SettleAsync(filter, cancellation);
        if (parsed.GetValue(json))
            Listing.WriteJson(balances);
        else if (parsed.GetValue(csv))
            WriteCsv(balances);
        else
            WriteTable(balances);
        WarnOfCutPlatoons(balances);
        return ExitCodes.Done;
    }
}
