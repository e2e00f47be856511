using System.Text.Json;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.GeoJson;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Tables;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Stops;

/// <summary>Reads stops from GeoJSON: each point, and the middle of each outline.</summary>
internal static class StopFeatures
{
    public static StopTable Read(InputText text)
    {
        var stops = new StopTable { AreDegrees = true, RowNoun = "feature" };
        int number = 0;
        using Stream content = text.OpenUtf8();
        new GeoJsonFeatures(content, (geometry, tags) => Add(stops, ++number, geometry, tags)).Read();
        return stops;
    }

    private static void Add(StopTable stops, int number, JsonElement geometry, Tags tags)
    {
        string? nameKey = StopTable.NameAmong([.. tags.Keys.Select(HeaderName.Key)]) is >= 0 and int at ? tags.Keys.ElementAt(at) : null;
        foreach (string key in tags.Keys)
            stops.Fields.Add(key, isUsed: key == nameKey);

        try
        {
            Position[][] outlines = Geometries.OutlinesOf(geometry);
            if (outlines.Length == 0)
                stops.Faults.Add($"feature {number}: it has no point or outline");
            foreach (Position[] outline in outlines)
            {
                Position centre = new StopSite("", SiteKind.RestArea, Name: null, outline).Centre;
                stops.Rows.Add(new StopRow(number, Node: null, centre, nameKey is null ? null : tags[nameKey]) { Tags = tags.Copy() });
            }
        }
        catch (InputException error)
        {
            stops.Faults.Add($"feature {number}: {error.Message.TrimEnd('.')}");
        }
    }
}
