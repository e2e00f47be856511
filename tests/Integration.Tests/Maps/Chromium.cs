using PuppeteerSharp;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>A headless browser: the one that <c>VPP_TEST_CHROMIUM</c> names, or else the first on the path.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];
    private static readonly string[] Flags = ["--disable-gpu", "--disable-quic", "--disable-component-update"];

    private IBrowser? browser;

    internal IBrowser Browser
    {
        get
        {
            OptionalPrograms.Need("chromium");
            return browser!;
        }
    }

    public async ValueTask InitializeAsync()
    {
        if (OptionalPrograms.IsMissing("chromium"))
            return;

        browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Environment.GetEnvironmentVariable("VPP_TEST_CHROMIUM") ?? FindOnPath(),
            // Chromium's sandbox refuses to start as root.
            Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 800 },
            Timeout = 120_000,
        });
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string FindOnPath() =>
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("The map's tests need Chromium: install it, or name it in VPP_TEST_CHROMIUM.");
}

[CollectionDefinition]
public sealed class InChromium : ICollectionFixture<Chromium>;
