using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>Writes a plan as one HTML file that needs no network. The page's sources are the embedded files in <c>Page/</c>.</summary>
internal static class MapWriter
{
    /// <summary>They become one script, in this order. Only the last runs anything at load.</summary>
    private static readonly string[] Scripts =
    [
        "packed.js", "lines.js", "routes.js", "plan.js", "text.js", "waits.js", "instructions.js", "camera.js", "gestures.js",
        "palette.js", "roads-layer.js", "labels.js", "places-layer.js", "vehicles-layer.js", "map-view.js", "overview.js", "lists.js",
        "trip-card.js", "timeline.js", "main.js",
    ];

    /// <summary>The contract's encoder escapes angle brackets, so no id can end the element that holds the data.</summary>
    private static readonly JsonSerializerOptions Json =
        new(ContractJson.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static void Write(
        Stream output, PlanDocument plan, RoadNetwork network, int maxBackgroundPoints = BackgroundRoads.DefaultMaxPoints)
    {
        string style = Read("map.css"), script = "'use strict';\n" + string.Join('\n', Scripts.Select(Read));
        string policy = $"default-src 'none'; img-src data:; style-src {Hash(style)}; script-src {Hash(script)}";
        string[] aroundData = Read("map.html")
            .Replace("{{policy}}", policy, StringComparison.Ordinal)
            .Replace("{{style}}", style, StringComparison.Ordinal)
            .Replace("{{script}}", script, StringComparison.Ordinal)
            .Split("{{data}}");

        output.Write(Encoding.UTF8.GetBytes(aroundData[0]));
        JsonSerializer.Serialize(output, new MapData(plan, network).Describe(maxBackgroundPoints), Json);
        output.Write(Encoding.UTF8.GetBytes(aroundData[1]));
    }

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(MapWriter).Assembly.GetManifestResourceStream($"Page/{name}")!);
        // Browsers hash an inline script after turning its line ends into line feeds.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string inline) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}'";
}
