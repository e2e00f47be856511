using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Manual;

/// <summary>
/// A page whose examples can be run. An <c>sh</c> block holds commands, and a <c>text</c> block right after it what they print.
/// A comment on the line before the commands may say <c>not run</c>, or <c>output from: WORD</c> to show only from the line that starts so.
/// </summary>
internal sealed partial class ManualPage(string name)
{
    private const string RewriteVariable = "VPP_REWRITE_DOCS";

    private readonly string path = Repository.PathOf(name);

    /// <summary>Runs the examples from one heading up to another, or to the page's end, and holds the page to their output.</summary>
    public async Task CheckAsync(ReadersShell shell, string fromHeading, string? untilHeading = null)
    {
        string page = (await File.ReadAllTextAsync(path)).ReplaceLineEndings("\n");
        int start = IndexOf(fromHeading, page);
        int end = untilHeading is null ? page.Length : IndexOf(untilHeading, page);
        List<Match> examples = [.. Example().Matches(page[..end], start).Where(example => example.Groups["note"].Value != "not run")];
        Assert.Contains(examples, example => example.Groups["output"].Success);

        List<(Group Shown, string Printed)> outdated = [];
        foreach (Match example in examples)
        {
            string printed = await shell.RunAsync(example.Groups["commands"].Value);
            printed = From(example.Groups["firstWord"].Value, printed);
            Group shown = example.Groups["output"];
            if (shown.Success && Masked(shown.Value) != Masked(printed))
                outdated.Add((shown, printed));
        }

        if (Environment.GetEnvironmentVariable(RewriteVariable) == "1")
        {
            await File.WriteAllTextAsync(path, Rewritten(page, outdated));
            return;
        }

        string differences = string.Concat(outdated.Select(block => $"\nIt shows:\n{block.Shown.Value}\nvpp prints:\n{block.Printed}"));
        Assert.True(outdated.Count == 0, $"{name} is out of date. Rewrite it with {RewriteVariable}=1, and reread it.\n{differences}");
    }

    private int IndexOf(string heading, string page)
    {
        int index = page.IndexOf($"\n{heading}\n", StringComparison.Ordinal);
        Assert.True(index >= 0, $"{name} has no heading '{heading}'.");
        return index;
    }

    private static string From(string firstWord, string printed)
    {
        int index = $"\n{printed}".IndexOf($"\n{firstWord}", StringComparison.Ordinal);
        Assert.True(index >= 0, $"No line starts with '{firstWord}' in:\n{printed}");
        return printed[index..];
    }

    private static string Rewritten(string page, List<(Group Shown, string Printed)> outdated)
    {
        // From the end, so that the places of the earlier blocks stay as they are.
        foreach ((Group shown, string printed) in outdated.OrderByDescending(block => block.Shown.Index))
            page = page.Remove(shown.Index, shown.Length).Insert(shown.Index, printed);
        return page;
    }

    private static string Masked(string output)
    {
        string steady = WaitingLine().Replace(output, "");
        return Guid().Replace(ElapsedTime().Replace(steady, "in some time"), "an id");
    }

    [GeneratedRegex(
        @"(?:^<!-- (?<note>not run|output from: (?<firstWord>\w+)) -->\n)?"
            + @"^```sh\n(?<commands>(?:(?!```).*\n)*)```\n"
            + @"(?:\n```text\n(?<output>(?:(?!```).*\n)*)```\n)?",
        RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\bin \d+\.\d+ s\b")]
    private static partial Regex ElapsedTime();

    /// <summary><c>vpp submit --wait</c> prints one of these only if the answer is slow to come.</summary>
    [GeneratedRegex(@"^(Waiting for the window\.|No worker has taken the trips yet\. Is one running\?)\n", RegexOptions.Multiline)]
    private static partial Regex WaitingLine();

    [GeneratedRegex("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")]
    private static partial Regex Guid();
}
