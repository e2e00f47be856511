using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Batches;

/// <summary>
/// The fields that one kind of object may have. Letter case and separators make no difference, so <c>earliest_departure</c> is
/// <c>earliestDeparture</c>. Of two spellings in one object, the one without separators counts.
/// </summary>
internal sealed class FieldNames(params string[] names)
{
    /// <summary>No name that we know comes near this length, however it is spelt.</summary>
    private const int LongestName = 64;

    private readonly string[] keys = [.. names.Select(HeaderName.Key)];

    public IReadOnlyList<string> Names => names;

    public int Count => names.Length;

    /// <summary>Whether a name is the wanted one but for so many letters that are missing, added or wrong.</summary>
    public static bool IsSlipFor(string name, string wanted, int edits) =>
        EditDistance.IsAtMost(HeaderName.Key(name), HeaderName.Key(wanted), edits);

    /// <summary>Puts each field's value at the place of its name, and returns whether the object has other fields too.</summary>
    public bool Pick(JsonElement source, Span<JsonElement> values)
    {
        values.Clear();
        bool hasOthers = false;
        foreach (JsonProperty property in source.EnumerateObject())
        {
            int exact = IndexOfExact(JsonMarshal.GetRawUtf8PropertyName(property));
            int index = exact >= 0 ? exact : IndexOfKey(NameOf(property));
            if (index < 0)
                hasOthers = true;
            else if (exact >= 0 || JsonFields.IsAbsent(values[index]))
                values[index] = property.Value;
        }

        return hasOthers;
    }

    /// <summary>The fields that are none of these and hold something. Their names are short, and fit to be quoted.</summary>
    public IEnumerable<(string Name, JsonElement Value)> Others(JsonElement source) => source.EnumerateObject()
        .Where(property => IndexOfExact(JsonMarshal.GetRawUtf8PropertyName(property)) < 0)
        .Select(property => (Name: NameOf(property), property.Value))
        .Where(field => field.Name.Length > 0 && IndexOfKey(field.Name) < 0 && !JsonFields.IsAbsent(field.Value));

    /// <summary>Empty for a name that is too long, or is not plain text.</summary>
    private static string NameOf(JsonProperty property)
    {
        try
        {
            string name = property.Name;
            return name.Length > LongestName || name.Any(char.IsControl) ? "" : name;
        }
        catch (InvalidOperationException)
        {
            // An escape stands for half a surrogate pair.
            return "";
        }
    }

    private int IndexOfKey(string name) => Array.IndexOf(keys, HeaderName.Key(name));

    /// <summary>The usual case, which needs no string.</summary>
    private int IndexOfExact(ReadOnlySpan<byte> name)
    {
        for (int index = 0; index < names.Length; index++)
        {
            if (name.Length == names[index].Length && Ascii.EqualsIgnoreCase(name, names[index]))
                return index;
        }

        return -1;
    }
}
