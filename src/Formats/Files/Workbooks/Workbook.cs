using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace VppWorker.Formats.Files.Workbooks;

/// <summary>A sheet as its workbook lists it.</summary>
/// <param name="Name">What its tab says.</param>
/// <param name="Part">The path of its XML in the archive.</param>
/// <param name="IsHidden">True if it has no tab.</param>
internal sealed record Sheet(string Name, string Part, bool IsHidden);

/// <summary>An .xlsx workbook: its list of sheets, and the strings and formats that their cells share.</summary>
/// <remarks>Elements go by their local names, so Strict Open XML, which has other namespaces, reads like the usual kind.</remarks>
internal sealed class Workbook : IDisposable
{
    private readonly ZipArchive archive;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Sheet> sheets = [];
    private readonly CancellationToken cancellation;

    /// <exception cref="InputException">It is no workbook, too large or damaged.</exception>
    public Workbook(Stream source, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // A part may declare a code page.
        archive = Guarded(() => new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true));
        foreach (ZipArchiveEntry part in Guarded(() => archive.Entries))
            parts.TryAdd(PathOf(folder: "", part.FullName), part);

        string main = parts.Keys.FirstOrDefault(path => path.EndsWith("/workbook.xml", StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException("this is a zip archive but no .xlsx workbook; unpack it, or save the sheet as CSV.");

        // The sizes that the archive declares are enough, since no part is unzipped past its own.
        if (parts.Values.Sum(part => (double)part.Length) > FileLimits.WorkbookBytes)
            throw TooLarge();

        string folder = main[..main.LastIndexOf('/')];
        List<Relationship> links = ReadRelationships(folder);
        Read(main, xml => ReadMainPart(xml, links));
        if (PartOf("sharedStrings") is { } strings)
            Read(strings, Values.ReadStrings);
        if (PartOf("styles") is { } styles)
            Read(styles, Values.ReadStyles);

        string? PartOf(string type) => links.Find(link => link.Type.EndsWith($"/{type}", StringComparison.Ordinal))?.Part
            ?? parts.Keys.FirstOrDefault(path => path.Equals($"{folder}/{type}.xml", StringComparison.OrdinalIgnoreCase));
    }

    public CellValues Values { get; } = new();

    public IEnumerable<Sheet> ShownSheets => sheets.Where(sheet => !sheet.IsHidden);

    public static bool MayBe(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    public static InputException Damaged(Exception? cause = null) =>
        new("the workbook is damaged or cut short; open it and save the sheet as CSV.", cause);

    public static InputException TooLarge() =>
        new($"unzipped, the workbook is over the limit of {FileLimits.Describe(FileLimits.WorkbookBytes)}; save the sheet as CSV.");

    /// <summary>XML Schema spells truth in two ways.</summary>
    public static bool IsTrue(string? value) => value?.Trim() is "1" or "true";

    public static string Names(IEnumerable<Sheet> sheets) => UserText.QuoteSome(sheets.Select(sheet => sheet.Name));

    /// <summary>The sheet of this name, or else of this number from 1.</summary>
    public Sheet Find(string asked) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number > 0 ? sheets.ElementAtOrDefault(number - 1) : null)
        ?? throw new InputException($"--sheet {UserText.Quote(asked)} names no sheet; the workbook has {Names(sheets)}.");

    /// <summary>Hands over a part's reader at its root element.</summary>
    public void Read(string part, Action<XmlReader> read) => Guarded(() =>
    {
        ZipArchiveEntry entry = parts.GetValueOrDefault(part) ?? throw Damaged();
        using var content = new BoundedStream(entry.Open(), FileLimits.WorkbookBytes, leaveOpen: false, cancellation);
        using var xml = XmlReader.Create(content, new XmlReaderSettings { CheckCharacters = false, IgnoreComments = true });
        xml.MoveToContent();
        read(xml);
        return entry;
    });

    public void Dispose() => archive.Dispose();

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The parsers of archives, XML and number formats each throw whatever the damage happens to cause.
            throw Damaged(error);
        }
    }

    /// <summary>A path from the archive's root, such as /xl/styles.xml, for a target that may be relative to a folder.</summary>
    private static string PathOf(string folder, string target)
    {
        target = Uri.UnescapeDataString(target).Replace('\\', '/');
        List<string> steps = [];
        foreach (string step in (target.StartsWith('/') ? target : $"{folder}/{target}").Split('/'))
        {
            if (step == ".." && steps.Count > 0)
                steps.RemoveAt(steps.Count - 1);
            else if (step is not ("" or "."))
                steps.Add(step);
        }

        return $"/{string.Join('/', steps)}";
    }

    /// <summary>The attribute r:id, whatever its prefix stands for.</summary>
    private static string? RelationshipIdOf(XmlReader xml)
    {
        string? id = null;
        while (xml.MoveToNextAttribute())
            id ??= xml.LocalName == "id" ? xml.Value : null;
        xml.MoveToElement();
        return id;
    }

    private List<Relationship> ReadRelationships(string folder)
    {
        List<Relationship> links = [];
        Read($"{folder}/_rels/workbook.xml.rels", xml =>
        {
            while (xml.NextWithin(depth: 0))
                links.Add(new(xml.GetAttribute("Id"), xml.GetAttribute("Type") ?? "", PathOf(folder, xml.GetAttribute("Target") ?? "")));
        });
        return links;
    }

    private void ReadMainPart(XmlReader xml, List<Relationship> links)
    {
        ILookup<string?, string> partsById = links.ToLookup(link => link.Id, link => link.Part);
        while (xml.NextWithin(depth: 0))
        {
            switch (xml.LocalName)
            {
                case "workbookPr":
                    Values.CountsFrom1904 |= IsTrue(xml.GetAttribute("date1904"));
                    break;
                case "calcPr":
                    Values.AwaitsCalculation = IsTrue(xml.GetAttribute("fullCalcOnLoad"));
                    break;
                case "sheet":
                    string part = partsById[RelationshipIdOf(xml)].FirstOrDefault() ?? "";
                    sheets.Add(new Sheet(xml.GetAttribute("name") ?? "", part, xml.GetAttribute("state") is "hidden" or "veryHidden"));
                    break;
            }
        }
    }

    private sealed record Relationship(string? Id, string Type, string Part);
}
