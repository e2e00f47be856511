using System.CommandLine;
using System.Globalization;
using System.Text;
using VppWorker.Formats;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Worker.Commands;

/// <summary>
/// Flags with a value. They are parsed here, so that 0,9 is refused rather than read as 9, and the message names the flag.
/// </summary>
internal static class Flag
{
    public static Option<string> Add(Command command, string name, string valueName, string description, bool isRequired = false)
    {
        var flag = new Option<string>(name) { HelpName = valueName, Description = description, Required = isRequired };
        command.Options.Add(flag);
        return flag;
    }

    public static Option<bool> AddSwitch(Command command, string name, string description)
    {
        var flag = new Option<bool>(name) { Description = description };
        command.Options.Add(flag);
        return flag;
    }

    public static double? Number(this ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) switch
    {
        null => null,
        var text => NumberReader.TryParse(text, out double value) ? value : throw parsed.Refuse(flag, "a number such as 2 or 0.5"),
    };

    public static double? PositiveNumber(this ParseResult parsed, Option<string> flag) =>
        parsed.Number(flag) is var value && value is null or > 0 ? value : throw parsed.Refuse(flag, "above 0");

    public static int? Integer(this ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) switch
    {
        null => null,
        var text => int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : throw parsed.Refuse(flag, "a whole number"),
    };

    public static Encoding? Encoding(this ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) is { } name
        ? InputText.FindEncoding(name) ?? throw parsed.Refuse(flag, "an encoding such as windows-1250 or shift_jis")
        : null;

    public static InputException Refuse(this ParseResult parsed, Option<string> flag, string expected) =>
        new($"{flag.Name} must be {expected}, not {UserText.Quote(parsed.GetValue(flag))}.");
}
