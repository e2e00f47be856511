namespace VppWorker.Formats.Files;

/// <summary>The columns, properties or tags that a file has, and which of them a reader used. One that is ignored may matter.</summary>
internal sealed class FieldTally
{
    private const int MostShown = 16;

    /// <summary>A file of any size may have a new property in each feature.</summary>
    private const int MostKept = 10_000;

    private readonly Dictionary<string, Field> fields = new(StringComparer.Ordinal);

    /// <summary>The most frequent first, and otherwise in the file's order.</summary>
    public IEnumerable<string> Used => Names(isUsed: true);

    public IEnumerable<string> Ignored => Names(isUsed: false);

    /// <summary>Counts one occurrence. A field that is used once counts as used.</summary>
    public void Add(string name, bool isUsed)
    {
        if (!fields.TryGetValue(name, out Field? field))
        {
            if (fields.Count >= MostKept)
                return;
            field = new Field(name);
            fields.Add(name, field);
        }

        field.Count++;
        field.IsUsed |= isUsed;
    }

    public IEnumerable<string> Lines()
    {
        if (Listed([.. Used]) is { } used)
            yield return $"  used     {used}";
        if (Listed([.. Ignored]) is { } ignored)
            yield return $"  ignored  {ignored}";
    }

    private static string? Listed(List<string> names)
    {
        string shown = string.Join(", ", names.Take(MostShown).Select(name => UserText.Excerpt(name)));
        return names.Count switch
        {
            0 => null,
            <= MostShown => shown,
            _ => $"{shown} and {names.Count - MostShown} more",
        };
    }

    private IEnumerable<string> Names(bool isUsed) =>
        fields.Values.Where(field => field.IsUsed == isUsed).OrderByDescending(field => field.Count).Select(field => field.Name);

    private sealed class Field(string name)
    {
        public string Name => name;

        public int Count { get; set; }

        public bool IsUsed { get; set; }
    }
}
