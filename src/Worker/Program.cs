using System.CommandLine;
using VppWorker.Worker.Commands;

var root = new RootCommand("Plans vehicle platoons: routes and departures that let trucks save fuel by driving together.")
{
    SampleCommand.Create(),
    PlanCommand.Create(),
    SimulateCommand.Create(),
    RehearseCommand.Create(),
    RunCommand.Create(),
    new Command("network", "Converts, imports and lists road networks.")
    {
        NetworkConvertCommand.Create(),
        NetworkImportCommand.Create(),
        NetworkListCommand.Create(),
    }.WithExamples("vpp network import roads.osm.pbf --name hessen", "vpp network list"),
    MigrateCommand.Create(),
    SubmitCommand.Create(),
    CancelCommand.Create(),
    ReplanCommand.Create(),
    PlansCommand.Create(),
    ShowCommand.Create(),
    ReplayCommand.Create(),
    RepublishCommand.Create(),
    SettleCommand.Create(),
    StatusCommand.Create(),
    RetryCommand.Create(),
};
root.WithExamples(
    "vpp sample demo",
    "vpp plan --network demo/network.csv --trips demo/trips.csv --out plan.json --map plan.html",
    "vpp plan --help");
return await CommandRunner.RunAsync(root, args);
