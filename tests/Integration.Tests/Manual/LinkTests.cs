using System.Text.RegularExpressions;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Manual;

public sealed partial class LinkTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Docs = Directory.GetFiles(Repository.PathOf("docs"), "*.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        string[] pages = [Readme, Repository.PathOf("CHANGELOG.md"), .. Docs];

        IEnumerable<string> dead =
            from page in pages
            from link in LocalLink().Matches(File.ReadAllText(page))
            where !Exists(page, link.Groups["file"].Value, link.Groups["anchor"].Value)
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Empty(dead);
    }

    [Fact]
    public void The_README_lists_every_page()
    {
        string table = File.ReadAllText(Readme).Split("## Documentation")[1];

        Assert.All(Docs, page => Assert.Contains($"(docs/{Path.GetFileName(page)})", table));
    }

    private static bool Exists(string page, string file, string anchor)
    {
        string target = file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!);
        return Path.Exists(target) && (anchor == "" || AnchorsOf(target).Contains(anchor));
    }

    /// <summary>As GitHub makes them from the headings.</summary>
    private static IEnumerable<string> AnchorsOf(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
