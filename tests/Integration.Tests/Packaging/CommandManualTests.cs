using System.Reflection;
using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Hosting;

namespace VppWorker.Integration.Tests.Packaging;

/// <summary>Keeps <c>docs/commands.md</c> in step with <c>--help</c> and with the settings.</summary>
public sealed partial class CommandManualTests
{
    private static readonly string Manual = File.ReadAllText(Repository.PathOf("docs/commands.md"));

    private static readonly Dictionary<string, string> Sections = Manual.Split("\n#")
        .Where(section => section.StartsWith("## ", StringComparison.Ordinal)).ToDictionary(section => section.Split('\n')[0][3..]);

    [Fact]
    public async Task Every_command_has_examples_and_the_flags_that_the_manual_gives_it()
    {
        Dictionary<string, string> helps = [];
        await CollectHelpAsync("vpp", helps);
        Dictionary<string, string[]> flags = helps.Where(help => !help.Value.Contains("Commands:", StringComparison.Ordinal))
            .ToDictionary(help => help.Key, help => OptionsIn(help.Value));

        Assert.Equal(flags.Keys.Order(), Sections.Keys.Where(title => title.StartsWith("vpp", StringComparison.Ordinal)).Order());
        Assert.All(flags, command => Assert.Equal(command.Value.Order(), DocumentedFlags(command.Key).Order()));
        Assert.All(helps, help => Assert.Contains(help.Key, string.Concat(LinesUnder("Examples:", help.Value))));
        foreach (string example in helps.Values.SelectMany(help => LinesUnder("Examples:", help)))
        {
            string command = flags.Keys.Single(name => $"{example} ".Contains($"{name} ", StringComparison.Ordinal));
            Assert.Empty(FlagsIn(example).Except([.. flags[command], "--help"]));
        }
    }

    [Fact]
    public void Every_setting_is_listed_with_its_default()
    {
        Dictionary<string, object?> defaults = (
            from section in typeof(WorkerSettings).GetProperties()
            where section.PropertyType.GetConstructor([]) is not null
            from setting in section.PropertyType.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            where setting.CanWrite
            select ($"{section.Name}__{setting.Name}", setting.GetValue(Activator.CreateInstance(section.PropertyType)))).ToDictionary();
        Dictionary<string, string> documented = SettingRow().Matches(Manual)
            .ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value);

        Assert.Equal(defaults.Keys.Concat(["ConnectionStrings__Postgres", "ConnectionStrings__RabbitMq"]).Order(), documented.Keys.Order());
        Assert.All(
            defaults.Where(setting => setting.Value is not null),
            setting => Assert.Equal(FormattableString.Invariant($"`{setting.Value}`"), documented[setting.Key], ignoreCase: true));
    }

    private static async Task CollectHelpAsync(string command, Dictionary<string, string> helps)
    {
        helps[command] = (await Vpp.RunAsync([.. command.Split(' ')[1..], "--help"])).EnsureSuccess().Output.ReplaceLineEndings("\n");
        foreach (string line in LinesUnder("Commands:", helps[command]))
            await CollectHelpAsync($"{command} {line.Split(' ')[0]}", helps);
    }

    private static string[] OptionsIn(string help) => [.. LinesUnder("Options:", help).Select(line => line.Split(' ')[0]).Except(["-?,"])];

    /// <summary>The entries of one part of a help text, without the lines that continue them.</summary>
    private static IEnumerable<string> LinesUnder(string heading, string help) => help.Split('\n')
        .SkipWhile(line => line != heading).Skip(1).TakeWhile(line => line.Length > 0)
        .Where(line => line[2] != ' ').Select(line => line[2..]);

    /// <summary>The first column of the section's table, and of the tables of shared flags that it links to.</summary>
    private static IEnumerable<string> DocumentedFlags(string command) => Sections
        .Where(section => section.Key == command
            || Sections[command].Contains($"(#{section.Key.Replace(' ', '-')})", StringComparison.OrdinalIgnoreCase))
        .SelectMany(section => section.Value.Split('\n'))
        .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
        .SelectMany(row => FlagsIn(row.Split('|')[1]));

    private static IEnumerable<string> FlagsIn(string text) => FlagName().Matches(text).Select(flag => flag.Value);

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex FlagName();

    [GeneratedRegex(@"\| `(\w+__\w+)` \| ([^|]*) \|")]
    private static partial Regex SettingRow();
}
