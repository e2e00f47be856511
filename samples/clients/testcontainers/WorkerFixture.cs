using System.Diagnostics;
using DotNet.Testcontainers.Images;
using Testcontainers.PostgreSql;
using Testcontainers.RabbitMq;
using Xunit;

namespace Example;

/// <summary>RabbitMQ and PostGIS in containers, and a worker that knows the sample network. <c>vpp</c> must be on the path.</summary>
public sealed class WorkerFixture : IAsyncLifetime
{
    // The image is published for amd64 only. Asked for by that name, it also runs on Apple silicon.
    private static readonly DockerImage PostgisImage =
        new(Setting("VPP_POSTGIS_IMAGE", "postgis/postgis:17-3.5"), new Platform(Setting("VPP_POSTGIS_PLATFORM", "linux/amd64")));

    private readonly PostgreSqlContainer postgis = new PostgreSqlBuilder(PostgisImage).Build();
    private readonly RabbitMqContainer rabbitMq = new RabbitMqBuilder(Setting("VPP_RABBITMQ_IMAGE", "rabbitmq:4.4")).Build();
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private Process? worker;

    public Uri RabbitMqUrl => new(rabbitMq.GetConnectionString());

    public string SampleBatch => Path.Combine(folder.FullName, "batch.json");

    public async ValueTask InitializeAsync()
    {
        await Task.WhenAll(postgis.StartAsync(), rabbitMq.StartAsync());
        await RunAsync("sample", ".");
        await RunAsync("migrate");
        await RunAsync("network", "import", "network.csv", "--name", "germany");

        var ready = new TaskCompletionSource();
        worker = Start("run");
        worker.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
                ready.TrySetException(new InvalidOperationException("The worker ended."));
            else if (line.Data.Contains("Worker is ready", StringComparison.Ordinal))
                ready.TrySetResult();
        };
        worker.BeginErrorReadLine();
        await ready.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }

    public async ValueTask DisposeAsync()
    {
        worker?.Kill();
        worker?.WaitForExit();
        worker?.Dispose();
        await Task.WhenAll(postgis.DisposeAsync().AsTask(), rabbitMq.DisposeAsync().AsTask());
        folder.Delete(recursive: true);
    }

    private static string Setting(string variable, string standard) => Environment.GetEnvironmentVariable(variable) ?? standard;

    private async Task RunAsync(params string[] arguments)
    {
        using Process command = Start(arguments);
        string log = await command.StandardError.ReadToEndAsync();
        await command.WaitForExitAsync();
        Assert.True(command.ExitCode == 0, log);
    }

    private Process Start(params string[] arguments) => Process.Start(new ProcessStartInfo("vpp", arguments)
    {
        WorkingDirectory = folder.FullName,
        RedirectStandardError = true,
        Environment =
        {
            ["ConnectionStrings__Postgres"] = postgis.GetConnectionString(),
            ["ConnectionStrings__RabbitMq"] = rabbitMq.GetConnectionString(),
            // A test should not wait half a minute for more trips.
            ["Window__MaxSeconds"] = "1",
        },
    })!;
}
