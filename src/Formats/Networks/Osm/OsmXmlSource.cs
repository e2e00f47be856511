using System.Globalization;
using System.Xml;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>
/// OpenStreetMap XML. OsmSharp's own XML source would keep what an editor has marked deleted, and miss the coordinates that Overpass
/// writes inside ways.
/// </summary>
internal sealed class OsmXmlSource(InputText text) : IOsmSource
{
    private readonly Tags tags = [];
    private readonly List<long> nodes = [];
    private readonly List<Member> members = [];

    public string Format => "OpenStreetMap XML";

    public void ReadWays(Action<long, Tags, List<long>> take, Action<Tags, List<Member>> takeRestriction) => ForEachElement(xml =>
    {
        if (xml.LocalName == "remark" && xml.Text() is var remark && remark.Contains("error", StringComparison.Ordinal))
            throw new InputException($"Overpass did not finish this download: {UserText.Quote(remark.Trim())}.");
        if (xml.LocalName == "relation")
        {
            ReadChildren(xml);
            if (TurnRules.IsRestriction(tags))
                takeRestriction(tags, members);
            return;
        }

        if (xml.LocalName != "way")
            return;
        _ = long.TryParse(xml.GetAttribute("id"), CultureInfo.InvariantCulture, out long id);
        ReadChildren(xml);
        take(id, tags, nodes);
    });

    public void ReadNodes(Func<long, bool> isWanted, Action<long, Position, Tags> take) => ForEachElement(xml =>
    {
        if (xml.LocalName == "relation")
        {
            SkipChildren(xml);
            return;
        }

        string? idAttribute = xml.LocalName switch { "node" => "id", "nd" => "ref", _ => null };
        if (idAttribute is null || xml.GetAttribute("lat") is null)
            return;
        long id = Id(xml, idAttribute);
        if (xml.IsEmptyElement && !isWanted(id))
            return;

        var position = new Position(XmlFile.Number("lon", xml.Required("lon")), XmlFile.Number("lat", xml.Required("lat")));
        ReadChildren(xml);
        if (isWanted(id) || tags.Any(tag => SiteRules.MayMarkSite(tag.Key, tag.Value)))
            take(id, position, tags);
    });

    private static long Id(XmlReader xml, string attribute)
    {
        string text = xml.Required(attribute);
        if (long.TryParse(text, CultureInfo.InvariantCulture, out long id))
            return id;
        throw new InputException($"the {(xml.LocalName == "member" ? "member" : "node")} id {UserText.Quote(text)} is not a whole number.");
    }

    private void ForEachElement(Action<XmlReader> read) => XmlFile.Read(text, xml =>
    {
        Element previous = default;
        while (xml.NextWithin(0))
        {
            // A history file lists the versions of an element one after the other.
            if (xml.Depth == 1 && xml.GetAttribute("version") is { } version)
            {
                var element = new Element(xml.LocalName, xml.GetAttribute("id"), version);
                if (element.Id is not null && (element.Kind, element.Id) == (previous.Kind, previous.Id) && version != previous.Version)
                    throw OsmReader.HistoryFile();
                previous = element;
            }

            if (xml.GetAttribute("action") == "delete" || xml.GetAttribute("visible") == "false")
                SkipChildren(xml);
            else
                read(xml);
        }

        // Reading on finds a second document, as when two files were joined.
        return xml.Read();
    });

    private static void SkipChildren(XmlReader xml)
    {
        int depth = xml.Depth;
        while (xml.NextWithin(depth))
        {
        }
    }

    private void ReadChildren(XmlReader xml)
    {
        tags.Clear();
        nodes.Clear();
        members.Clear();
        for (int depth = xml.Depth; xml.NextWithin(depth);)
        {
            // Overpass writes the line of a member inside it, as points without ids.
            if (xml.LocalName == "nd" && members.Count == 0)
                nodes.Add(Id(xml, "ref"));
            else if (xml.LocalName == "member")
                members.Add(new Member(xml.Required("type"), Id(xml, "ref"), xml.GetAttribute("role") ?? ""));
            else if (xml.LocalName == "tag")
                tags[xml.Required("k")] = xml.Required("v");
        }
    }

    private readonly record struct Element(string Kind, string? Id, string Version);
}
