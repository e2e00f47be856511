using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Manual;

/// <summary>Runs the commands of the README and the tutorial, and compares what they print with what the pages show.</summary>
public sealed class ExampleTests
{
    private const string OwnFiles = "## 2. Plan your own files";
    private const string Prices = "## 3. Add prices and drivers' hours";
    private const string Worker = "## 5. Run the worker";

    private readonly ManualPage tutorial = new("docs/tutorial.md");

    [Fact]
    public async Task The_README_shows_the_saving_that_its_command_gives()
    {
        await using var shell = new ReadersShell();

        await new ManualPage("README.md").CheckAsync(shell, "## What a fleet gets", "## Limits");
    }

    [Fact]
    public async Task The_tutorial_shows_what_vpp_prints_for_files()
    {
        await using var shell = new ReadersShell();

        await tutorial.CheckAsync(shell, "## 1. Plan the sample", Worker);
    }

    [Fact]
    [Trait("Needs", "services")] // leaves it out of scripts/test --quick
    public async Task The_tutorial_shows_what_a_worker_answers()
    {
        OptionalPrograms.Need("python3-pika");
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        await using var shell = new ReadersShell(sandbox);

        // That step writes the files which the worker is given.
        await tutorial.CheckAsync(shell, OwnFiles, Prices);
        await tutorial.CheckAsync(shell, Worker);
    }
}
