using System.ComponentModel.DataAnnotations;
using System.Reflection;
using Microsoft.Extensions.Configuration;
using VppWorker.Formats;

namespace VppWorker.Worker.Hosting;

/// <summary>Puts the faults that the platform's binder and validator find into words that name the key.</summary>
internal static class Settings
{
    /// <summary>Binds a section onto <paramref name="defaults"/>, and checks its annotations. A blank value keeps its default.</summary>
    /// <exception cref="InputException">A key is unknown, or its value is of the wrong kind or out of range.</exception>
    public static T BindOnto<T>(this IConfigurationSection section, T defaults)
        where T : class
    {
        foreach (IConfigurationSection entry in section.GetChildren())
            BindEntry(section, entry, defaults);

        List<ValidationResult> faults = [];
        if (Validator.TryValidateObject(defaults, new ValidationContext(defaults), faults, validateAllProperties: true))
            return defaults;

        string name = faults[0].MemberNames.First();
        throw Invalid($"{section.Path}:{name}", $"{faults[0].ErrorMessage}, not {section[name]?.Trim()}");
    }

    public static InputException Invalid(string key, string problem) => new(Sentence(key, problem));

    /// <summary>Names the key both as files and as environment variables spell it.</summary>
    public static string Sentence(string key, string problem) =>
        $"The setting {key} ({key.Replace(":", "__", StringComparison.Ordinal)}) {problem}.";

    /// <summary>Entries are bound one at a time, since the binder's exception does not say which key is at fault.</summary>
    private static void BindEntry<T>(IConfigurationSection section, IConfigurationSection entry, T settings)
    {
        PropertyInfo[] known = [.. typeof(T).GetProperties().Where(property => property.CanWrite)];
        PropertyInfo property = Array.Find(known, each => each.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
            ?? throw Invalid(entry.Path, $"is not known; {section.Key} has {string.Join(", ", known.Select(each => each.Name))}");

        Dictionary<string, string?> values = entry.AsEnumerable()
            .Where(value => !string.IsNullOrWhiteSpace(value.Value))
            .ToDictionary(value => value.Key, value => value.Value?.Trim());
        try
        {
            new ConfigurationBuilder().AddInMemoryCollection(values).Build().Bind(section.Path, settings);
        }
        catch (InvalidOperationException)
        {
            throw Invalid(entry.Path, $"must be {Expected(property.PropertyType)}, not '{entry.Value?.Trim()}'");
        }
    }

    private static string Expected(Type type) => Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type) switch
    {
        TypeCode.Boolean => "true or false",
        TypeCode.Double => "a number such as 0.5",
        TypeCode.Int32 or TypeCode.Int64 => "a whole number",
        _ => "a single value",
    };
}

/// <summary>A range, both ends included, with a message that <see cref="Settings"/> can put after the key.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class BetweenAttribute(double least, double most) : RangeAttribute(least, most)
{
    public override string FormatErrorMessage(string name) => FormattableString.Invariant($"must be between {Minimum} and {Maximum}");
}
