using System.Text;
using System.Xml;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Files;

/// <summary>Streams an XML file. It never follows a DTD, so a file cannot make us read another or expand without end.</summary>
internal static class XmlFile
{
    private const int MaxDepth = 64;

    /// <summary>Hands over the reader at the root element, and puts the line before any complaint.</summary>
    public static T Read<T>(InputText text, Func<XmlReader, T> read)
    {
        using TextReader content = text.Open();
        int skippedLines = 0;
        while (content.Peek() is ' ' or '\t' or '\r' or '\n' or '\uFEFF')
            skippedLines += content.Read() == '\n' ? 1 : 0;

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            CheckCharacters = false,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
        };
        using var xml = XmlReader.Create(content, settings);
        try
        {
            xml.MoveToContent();
            return read(xml);
        }
        catch (XmlException error)
        {
            string cause = UserText.Excerpt(error.Message.Split(" Line ")[0]);
            throw new InputException($"line {error.LineNumber + skippedLines}: the XML is damaged or cut short: {cause}", error);
        }
        catch (InputException error)
        {
            throw new InputException($"line {xml.Line() + skippedLines}: {error.Message}", error);
        }
    }

    public static int Line(this XmlReader xml) => ((IXmlLineInfo)xml).LineNumber;

    /// <summary>Moves to the next element inside the one at this depth; false at that one's end.</summary>
    public static bool NextWithin(this XmlReader xml, int depth)
    {
        if (xml.Depth == depth && xml.IsEmptyElement)
            return false;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.Depth > MaxDepth)
                throw new InputException($"the XML is nested more than {MaxDepth} deep, which is the limit.");
            if (xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>The text of the current element. The reader stays on that element or its end.</summary>
    public static string Text(this XmlReader xml)
    {
        var text = new StringBuilder();
        for (int depth = xml.Depth; !(xml.Depth == depth && xml.IsEmptyElement) && xml.Read() && xml.Depth > depth;)
        {
            text.Append(xml.Value);
            if (text.Length > FileLimits.RowChars || xml.Depth > MaxDepth)
            {
                throw new InputException(
                    $"a value is over the limit of {UserText.Count(FileLimits.RowChars, "character")} or {MaxDepth} levels.");
            }
        }

        return text.ToString();
    }

    public static string Required(this XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute)?.Trim() ?? throw new InputException($"<{UserText.OneLine(xml.LocalName)}> has no {attribute}.");

    public static double Number(string name, string text) => NumberReader.TryParse(text.AsSpan().Trim(), out double value)
        ? value
        : throw new InputException($"{name} {UserText.Quote(text)} is not a number.");
}
