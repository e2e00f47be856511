using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

public sealed class CredentialTests
{
    [Theory]
    [InlineData("Broker:CaFile")]
    [InlineData("SSL_CERT_FILE")]
    public async Task Trips_go_in_and_assignments_come_out_over_amqps(string trustSetting)
    {
        Assert.SkipWhen(trustSetting == "SSL_CERT_FILE" && !OperatingSystem.IsLinux(), "Only Linux reads this variable.");
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        await SampleLoad.PrepareAsync(sandbox);
        sandbox.Settings["ConnectionStrings:RabbitMq"] = sandbox.Servers.RabbitMqUrl(sandbox.Name, tls: true);
        sandbox.Settings[trustSetting] = sandbox.Servers.CertificateFile;
        sandbox.Settings["Window:MaxTrips"] = "3";
        EventCollector events = await sandbox.CollectEventsAsync();
        ChildProcess worker = await sandbox.StartWorkerAsync();

        await sandbox.Broker.PublishAsync(new SampleLoad(1).Batch(3));

        Assert.Equal(3, (await events.WaitForAsync(EventTypes.PlatoonAssignment, 3)).Count);
        Assert.Contains("consuming from amqps://", worker.Error);
    }

    [Theory]
    [InlineData("127.0.0.1", false, "RemoteCertificateChainErrors")]
    [InlineData("localhost", true, "NameMismatch")]
    public async Task A_certificate_that_is_unknown_or_names_another_host_ends_the_worker(string host, bool trusted, string cause)
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        sandbox.Settings["ConnectionStrings:RabbitMq"] = sandbox.Servers.RabbitMqUrl(sandbox.Name, tls: true).Replace("127.0.0.1", host);
        TestCertificate.Write(sandbox.Folder);
        string another = Path.Combine(sandbox.Folder, TestCertificate.CertificateName);
        sandbox.Settings["Broker:CaFile"] = trusted ? sandbox.Servers.CertificateFile : another;

        ProcessResult result = await sandbox.RunAsync("run");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Theory]
    [InlineData("ConnectionStrings:Postgres", "password authentication failed")]
    [InlineData("ConnectionStrings:RabbitMq", "ACCESS_REFUSED")]
    public async Task A_wrong_password_ends_the_worker_and_is_written_nowhere(string key, string cause)
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        string password = sandbox.Servers.Addresses.Password;
        sandbox.Settings[key] = sandbox.Settings[key]!.Replace(password, $"{password}x");
        sandbox.Settings["Logging:LogLevel:Default"] = "Trace";
        sandbox.Settings["VPP_STACK_TRACE"] = "1";
        _ = new HealthProbe(sandbox);

        foreach (string command in (string[])["run", "status"])
        {
            ProcessResult result = await sandbox.RunAsync(command);

            Assert.Equal(1, result.ExitCode);
            Assert.Contains(cause, result.Error);
            Assert.DoesNotContain("unhandled exception", result.Error);
            Assert.DoesNotContain(password, result.Error + result.Output);
        }
    }
}
