using Microsoft.Extensions.Configuration;
using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Formats.Plans;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Hosting;

namespace VppWorker.Integration.Tests.Operations;

public sealed class SettingsTests
{
    [Theory]
    [InlineData("ConnectionStrings:Postgres", "", "is not set")]
    [InlineData("ConnectionStrings:RabbitMq", "", "is not set")]
    [InlineData("Planning:Eta", "1.5", "below 1")]
    [InlineData("Planning:Eta", "0,9", "must be a number")]
    [InlineData("Planning:Eta", "NaN", "below 1")]
    [InlineData("Planning:Algorithm", "best", "must be one of auto")]
    [InlineData("Planning:MaxPlatoonSize", "2.5", "must be a whole number")]
    [InlineData("Planning:RouteOnly", "true", "not for the worker")]
    [InlineData("Planning:TimeLimitSeconds", "451", "must be at most 450")]
    [InlineData("Planning:Etta", "0.9", "is not known")]
    [InlineData("Window:MaxSeconds", "-1", "must be")]
    [InlineData("Window:MaxTrips", "0", "must be")]
    [InlineData("Broker:DispatchQueue", "nope", "must be true or false")]
    [InlineData("Broker:IntakeConcurrency", "0", "between 1 and 64")]
    [InlineData("Retention:HistoryDays", "0", "between 1 and")]
    [InlineData("Health:Port", "70000", "between 1 and 65535")]
    [InlineData("Health:Address", "here", "an IP address")]
    [InlineData("Logging:LogLevel:Default", "Loud", "must be one of Trace")]
    [InlineData("Broker:CaFile", "no-such-file.pem", "cannot be read")]
    [InlineData("Planning:Preset", "moon", "must be")]
    public void A_bad_setting_is_refused_by_its_key(string key, string value, string problem)
    {
        string message = Refusal(key, value);

        Assert.StartsWith($"The setting {key} ", message);
        Assert.Contains(problem, message);
    }

    [Theory]
    [InlineData("ConnectionStrings:Postgres", "Host=db;Password=half;hunter2")]
    [InlineData("ConnectionStrings:Postgres", "Host=db;Password=half;hunter2=x")]
    [InlineData("ConnectionStrings:Postgres", "postgres://vpp:12/hunter2@db/vpp")]
    [InlineData("ConnectionStrings:Postgres", "postgres://vpp:12?hunter2=x@db/vpp")]
    [InlineData("ConnectionStrings:Postgres", "postgres://vpp:hunter2@db/vpp?colour=red")]
    [InlineData("ConnectionStrings:Postgres", "postgres://vpp:hunter2@db:port/vpp")]
    [InlineData("ConnectionStrings:Postgres", "postgres://db/vpp?password=half&hunter2=x")]
    [InlineData("ConnectionStrings:Postgres", "host=db user=vpp password=hunter2")]
    [InlineData("ConnectionStrings:Postgres", "mysql://vpp:hunter2@db/vpp")]
    [InlineData("ConnectionStrings:RabbitMq", "amqp://vpp:hunter2@one/a,amqp://vpp:hunter2@two/b")]
    [InlineData("ConnectionStrings:RabbitMq", "amqp://vpp:hunter2@one,,two")]
    [InlineData("ConnectionStrings:Postgres", "Host=db;Port=hunter2")]
    [InlineData("ConnectionStrings:RabbitMq", "http://vpp:hunter2@broker/")]
    [InlineData("ConnectionStrings:RabbitMq", "amqp://vpp:12/hunter2@broker")]
    [InlineData("ConnectionStrings:RabbitMq", "amqp://vpp:12#hunter2@broker")]
    [InlineData("ConnectionStrings:RabbitMq", "vpp:hunter2@broker")]
    public void A_bad_connection_string_is_not_repeated(string key, string value)
    {
        string message = Refusal(key, value);

        Assert.StartsWith($"The setting {key} ", message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void A_setting_beside_a_preset_wins_and_a_blank_one_does_not()
    {
        PlanOptions preset = new PlanOptions().WithPreset("eu");
        var values = new Dictionary<string, string?>
        {
            ["Planning:CostPerHour"] = " 7 ",
            ["Planning:CostPerKm"] = "",
            ["Planning:Preset"] = "eu",
        };

        var settings = new WorkerSettings(new ConfigurationBuilder().AddInMemoryCollection(values).Build());

        Assert.NotNull(preset.CostPerKm);
        Assert.Equal(preset with { CostPerHour = 7 }, settings.Planning);
    }

    [Fact]
    public async Task Arguments_override_the_environment_which_overrides_the_file()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        sandbox.WriteFile("appsettings.json", """{"Planning": {"Eta": 2, "Threads": null}}""");
        ProcessResult fromFile = await sandbox.RunAsync("run");
        sandbox.Settings["Planning:Eta"] = "file";
        ProcessResult fromEnvironment = await sandbox.RunAsync("run");
        ProcessResult fromArgument = await sandbox.RunAsync("run", "Planning:Eta=argument");

        Assert.Equal(2, fromFile.ExitCode);
        Assert.StartsWith(
            "vpp: The setting Planning:Eta (Planning__Eta) must be above 0", Assert.Single(fromFile.Error.TrimEnd().Split('\n')));
        Assert.Contains("not 'file'", fromEnvironment.Error);
        Assert.Contains("not 'argument'", fromArgument.Error);
    }

    private static string Refusal(string key, string value)
    {
        var values = new Dictionary<string, string?>
        {
            ["ConnectionStrings:Postgres"] = "Host=db",
            ["ConnectionStrings:RabbitMq"] = "amqp://broker",
            [key] = value,
        };
        var settings = new WorkerSettings(new ConfigurationBuilder().AddInMemoryCollection(values).Build());
        return Assert.Throws<InputException>(() => WorkerHost.CreateBuilder(settings)).Message;
    }
}
