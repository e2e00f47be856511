using System.Text;
using OsmSharp.IO.PBF;
using VppWorker.Formats.Files;
using VppWorker.Formats.Networks.Rules;
using VppWorker.Formats.Networks.Stops;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Osm;

/// <summary>
/// OpenStreetMap PBF, from OsmSharp's blocks. Going by blocks, no object is made for the nodes and ways that are no roads.
/// </summary>
internal sealed class OsmPbfSource(InputFile file, Action<string, double>? progress) : IOsmSource
{
    private readonly Tags tags = [];
    private string?[] strings = [];

    public string Format => "OpenStreetMap PBF";

    public static bool Matches(ReadOnlySpan<byte> head) => head is [0, 0, _, _, _, _, .. var rest] && rest.StartsWith("OSMHeader"u8);

    public void ReadWays(Action<long, Tags, List<long>> take, Action<Tags, List<Member>> takeRestriction)
    {
        using (Stream content = file.Open())
            PbfHeader.RequireKnownFeatures(content);

        List<long> nodes = [];
        OsmSharp.IO.PBF.Way? previous = null;
        ForEachGroup("reading ways", (block, group) =>
        {
            foreach (OsmSharp.IO.PBF.Way way in group.ways)
            {
                if (previous?.id == way.id && previous.info?.version != way.info?.version)
                    throw OsmReader.HistoryFile();
                previous = way;
                if (!way.keys.Exists(key => StringAt(block, key) is "highway" or "route" or "amenity"))
                    continue;
                nodes.Clear();
                long id = 0;
                foreach (long step in way.refs)
                    nodes.Add(id += step);
                take(way.id, TagsOf(block, way.keys, way.vals), nodes);
            }

            foreach (Relation relation in group.relations)
            {
                if (TurnRules.IsRestriction(TagsOf(block, relation.keys, relation.vals)))
                    takeRestriction(tags, MembersOf(block, relation));
            }
        });
    }

    public void ReadNodes(Func<long, bool> isWanted, Action<long, Position, Tags> take) => ForEachGroup("reading nodes", (block, group) =>
    {
        foreach (Node node in group.nodes)
        {
            if (node.keys.Count > 0 || isWanted(node.id))
                take(node.id, PositionOf(block, node.lon, node.lat), TagsOf(block, node.keys, node.vals));
        }

        // Dense nodes give each number as a step from the last, and all their tags in one list, with a zero after each node's.
        DenseNodes? dense = group.dense;
        long id = 0;
        long lon = 0;
        long lat = 0;
        int next = 0;
        for (int i = 0; dense is not null && i < dense.id.Count; i++, next++)
        {
            id += dense.id[i];
            lon += dense.lon[i];
            lat += dense.lat[i];
            bool wanted = isWanted(id) || MayBeSite(block, dense.keys_vals, next);
            tags.Clear();
            for (; next < dense.keys_vals.Count && dense.keys_vals[next] != 0; next += 2)
            {
                if (wanted)
                    tags[StringAt(block, dense.keys_vals[next])] = StringAt(block, dense.keys_vals[next + 1]);
            }

            if (wanted)
                take(id, PositionOf(block, lon, lat), tags);
        }
    });

    private static Position PositionOf(PrimitiveBlock block, long lon, long lat) =>
        new((block.lon_offset + (block.granularity * lon)) / 1e9, (block.lat_offset + (block.granularity * lat)) / 1e9);

    private void ForEachGroup(string stage, Action<PrimitiveBlock, PrimitiveGroup> read)
    {
        using Stream content = file.Open();
        try
        {
            var reader = new PBFReader(content);
            while (reader.MoveNext() is { } block)
            {
                progress?.Invoke(stage, file.ShareRead);
                strings = new string?[block.stringtable.s.Count];
                foreach (PrimitiveGroup group in block.primitivegroup)
                    read(block, group);
            }
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The decoders throw whatever a damaged block happens to cause.
            throw new InputException($"the PBF data is damaged, cut short or not zlib-compressed near byte {content.Position}.", error);
        }
    }

    private List<Member> MembersOf(PrimitiveBlock block, Relation relation)
    {
        List<Member> members = [];
        long id = 0;
        for (int i = 0; i < relation.memids.Count; i++)
        {
            id += relation.memids[i];
            string kind = relation.types[i] switch
            {
                Relation.MemberType.NODE => "node",
                Relation.MemberType.WAY => "way",
                _ => "relation",
            };
            members.Add(new Member(kind, id, StringAt(block, relation.roles_sid[i])));
        }

        return members;
    }

    private bool MayBeSite(PrimitiveBlock block, List<int> keysAndValues, int first)
    {
        for (int at = first; at < keysAndValues.Count && keysAndValues[at] != 0; at += 2)
        {
            if (SiteRules.MayMarkSite(StringAt(block, keysAndValues[at]), StringAt(block, keysAndValues[at + 1])))
                return true;
        }

        return false;
    }

    private Tags TagsOf(PrimitiveBlock block, List<uint> keys, List<uint> values)
    {
        tags.Clear();
        for (int i = 0; i < keys.Count; i++)
            tags[StringAt(block, keys[i])] = StringAt(block, values[i]);
        return tags;
    }

    private string StringAt(PrimitiveBlock block, long index) =>
        strings[index] ??= Encoding.UTF8.GetString(block.stringtable.s[(int)index]);
}
