using System.Xml;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;

namespace VppWorker.Formats.Networks.GraphMl;

/// <summary>
/// Streams the nodes and edges of a GraphML file with their attributes by name. The tags handed over are reused afterwards.
/// </summary>
internal sealed class GraphMlDocument(XmlReader xml)
{
    private readonly Dictionary<string, string> nameOfKey = new(StringComparer.Ordinal);
    private readonly List<(string For, string Name, string Value)> defaults = [];
    private readonly Tags tags = [];

    /// <summary>The graph's own attributes, which may come before or after its nodes.</summary>
    public Tags Graph { get; } = [];

    public bool HasAttribute(string name) => nameOfKey.ContainsValue(name);

    /// <param name="takeNode">Takes the id and the attributes; null passes over nodes.</param>
    /// <param name="takeEdge">
    /// Takes the source, the target, whether the edge is directed, and the attributes; null passes over edges.
    /// </param>
    public GraphMlDocument Read(Action<string, Tags>? takeNode, Action<string, string, bool, Tags>? takeEdge)
    {
        bool isDirected = true;
        while (xml.NextWithin(0))
        {
            switch (xml.LocalName)
            {
                case "key":
                    ReadKey();
                    break;
                case "graph":
                    isDirected = xml.GetAttribute("edgedefault") != "undirected";
                    break;
                case "data" when xml.Depth <= 2:
                    ReadData(Graph);
                    break;
                case "node" when takeNode is not null:
                    takeNode(xml.Required("id"), ReadTags());
                    break;
                case "edge" when takeEdge is not null:
                    bool directed = xml.GetAttribute("directed") is { } own ? own == "true" : isDirected;
                    takeEdge(xml.Required("source"), xml.Required("target"), directed, ReadTags());
                    break;
            }
        }

        return this;
    }

    private void ReadKey()
    {
        string id = xml.Required("id"), name = xml.GetAttribute("attr.name") ?? id, owner = xml.GetAttribute("for") ?? "all";
        nameOfKey[id] = name;
        for (int depth = xml.Depth; xml.NextWithin(depth);)
        {
            if (xml.LocalName == "default")
                defaults.Add((owner, name, xml.Text()));
        }
    }

    private Tags ReadTags()
    {
        tags.Clear();
        foreach ((string owner, string name, string value) in defaults)
        {
            if (owner == "all" || owner == xml.LocalName)
                ExportedTags.Add(tags, name, value);
        }

        for (int depth = xml.Depth; xml.NextWithin(depth);)
        {
            if (xml.LocalName == "data")
                ReadData(tags);
        }

        return tags;
    }

    private void ReadData(Tags into)
    {
        string key = xml.Required("key");
        ExportedTags.Add(into, nameOfKey.GetValueOrDefault(key, key), xml.Text());
    }
}
