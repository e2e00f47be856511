using System.Collections.Concurrent;
using PuppeteerSharp;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Maps;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>
/// A written map, open in the browser. Closing it fails the test if the page raised an error or asked for any other resource.
/// </summary>
internal sealed class MapPage(IPage page, string path) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> problems = new();

    public IPage Page => page;

    public long Bytes => new FileInfo(path).Length;

    public static Task<MapPage> OpenAsync(Chromium chromium, HandPlan hand) => OpenAsync(chromium, hand.Plan, hand.Network);

    public static async Task<MapPage> OpenAsync(
        Chromium chromium, PlanDocument plan, RoadNetwork network, int maxBackgroundPoints = BackgroundRoads.DefaultMaxPoints)
    {
        string path = Path.Combine(Path.GetTempPath(), $"vpp-map-{Guid.NewGuid():N}.html"), url = new Uri(path).AbsoluteUri;
        using (FileStream file = File.Create(path))
            MapWriter.Write(file, plan, network, maxBackgroundPoints);

        var map = new MapPage(await chromium.Browser.NewPageAsync(), path);
        map.Page.DefaultTimeout = 120_000;
        map.Page.PageError += (_, error) => map.problems.Enqueue(error.Message);
        map.Page.Console += (_, logged) => map.problems.Enqueue(logged.Message.Text);
        map.Page.Request += (_, sent) =>
        {
            if (sent.Request.Url != url && sent.Request.Url != "data:,")
                map.problems.Enqueue($"Asked for {sent.Request.Url}");
        };
        await map.Page.EmulateTimezoneAsync("Europe/Berlin");
        await map.Page.GoToAsync(url, 120_000);
        Assert.Empty(map.problems);
        await map.DrawnAsync();
        return map;
    }

    public Task DrawnAsync() => page.EvaluateFunctionAsync("""
        async () => {
          do await new Promise(requestAnimationFrame);
          while (document.getElementById('map').getAttribute('aria-busy') !== 'false');
        }
        """);

    public async Task ClickAsync(string selector)
    {
        await page.ClickAsync(selector);
        await DrawnAsync();
    }

    public Task<string[]> TextsAsync(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(e => e.textContent)", selector);

    public async Task<string> TextAsync(string selector) => Assert.Single(await TextsAsync(selector));

    public Task<bool> ShowsAsync(string selector) =>
        page.EvaluateFunctionAsync<bool>("selector => document.querySelector(selector).checkVisibility()", selector);

    /// <summary>Chooses the trip in a row of the list, counted from 1, and reads its instructions.</summary>
    public async Task<string[]> InstructionsAsync(int row)
    {
        await ClickAsync($"#list li:nth-child({row}) button");
        return await TextsAsync("#steps li");
    }

    public async Task SlideToAsync(double minute)
    {
        await page.EvaluateFunctionAsync(
            "ms => Object.assign(document.getElementById('time'), { value: ms }).dispatchEvent(new Event('input'))", minute * 60_000);
        await DrawnAsync();
    }

    /// <summary>Where on the canvas a share of the straight way between two places lies.</summary>
    public Task<double[]> PointAsync(string from, string to, double share = 0.5) => page.EvaluateFunctionAsync<double[]>(
        """
        (from, to, share) => {
          const [a, b] = [from, to].map(id => page.plan.places.find(place => place.id === id)), { camera } = page.map;
          return [camera.screenX(a.x + share * (b.x - a.x)), camera.screenY(a.y + share * (b.y - a.y))];
        }
        """,
        from, to, share);

    /// <summary>The name that the style sheet gives to the colour painted at a point; null if it has none.</summary>
    public Task<string?> ColourAtAsync(double[] point) => page.EvaluateFunctionAsync<string?>(
        """
        (x, y) => {
          const probe = new OffscreenCanvas(1, 1).getContext('2d');
          probe.drawImage(document.getElementById('map'), -Math.floor(x), -Math.floor(y));
          const pixel = probe.getImageData(0, 0, 1, 1).data;
          const isNear = hex => [1, 3, 5].every((at, i) => Math.abs(parseInt(hex.substr(at, 2), 16) - pixel[i]) < 12);
          const style = getComputedStyle(document.documentElement);
          const names = ['road', 'alone', 'size-0', 'size-1', 'size-2', 'size-3', 'meet', 'break', 'rest', 'platoon'];
          return names.find(name => isNear(style.getPropertyValue(`--${name}`))) ?? null;
        }
        """,
        point[0], point[1]);

    public async Task<string?> TooltipAtAsync(double[] point)
    {
        await MoveMouseAsync(point);
        return await ShowsAsync("#tooltip") ? await TextAsync("#tooltip") : null;
    }

    public async Task MoveMouseAsync(double[] point)
    {
        double left = await page.EvaluateExpressionAsync<double>("document.getElementById('map').getBoundingClientRect().left");
        await page.Mouse.MoveAsync((decimal)(left + point[0]), (decimal)point[1]);
    }

    public async ValueTask DisposeAsync()
    {
        await page.CloseAsync();
        File.Delete(path);
        Assert.Empty(problems);
    }
}
