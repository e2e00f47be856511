using System.CommandLine;
using System.CommandLine.Parsing;
using VppWorker.Formats.Files;

namespace VppWorker.Worker.Commands;

/// <summary>Says in one line what is wrong with a command line.</summary>
internal static class UsageMistake
{
    public static string Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string mistake;
        if (parsed.UnmatchedTokens is [string typed, ..])
        {
            string unknown = WithoutSecrets(typed);
            bool isFlag = unknown.StartsWith('-');
            IEnumerable<string> known = isFlag
                ? command.Options.Select(option => option.Name)
                : command.Subcommands.Select(sub => sub.Name);
            string? meant = known.Where(name => IsNear(unknown, name)).MinBy(name => Math.Abs(name.Length - unknown.Length));
            string kind = isFlag ? "unknown flag" : command.Subcommands.Count > 0 ? "unknown command" : "unexpected argument";
            mistake = $"{kind} {UserText.Quote(unknown)}{(meant is null ? "." : $"; did you mean {meant}?")}";
            if (typed.StartsWith($"{unknown}=", StringComparison.Ordinal) && (!isFlag || unknown.Contains(':', StringComparison.Ordinal)))
                mistake += " Only 'vpp run' takes settings as arguments; set it in the environment.";
        }
        else
        {
            mistake = command is { Subcommands.Count: > 0, Action: null }
                ? $"name a command: {string.Join(", ", command.Subcommands.Select(sub => sub.Name))}."
                : parsed.Errors[0].Message;
        }

        string path = "";
        for (CommandResult result = parsed.CommandResult; result.Parent is CommandResult parent; result = parent)
            path = $" {result.Command.Name}{path}";
        return $"{mistake} See 'vpp{path} --help'.";
    }

    /// <summary>A setting's value, and what follows a URL's scheme, may hold a password.</summary>
    private static string WithoutSecrets(string typed)
    {
        string key = typed.Split('=')[0];
        int scheme = key.IndexOf("://", StringComparison.Ordinal);
        return scheme < 0 ? key : $"{key[..scheme]}://...";
    }

    /// <summary>True if one starts the other, or they differ in one place of at most two letters.</summary>
    private static bool IsNear(string typed, string name)
    {
        int same = typed.AsSpan().CommonPrefixLength(name), shorter = Math.Min(typed.Length, name.Length);
        if (same == shorter)
            return same > 3;
        for (int end = 1; same < shorter && typed[^end] == name[^end]; end++)
            same++;
        return same > 1 && Math.Max(typed.Length, name.Length) - same <= 2;
    }
}
