using System.Text.Json;
using VppWorker.Contracts.Messages;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Batches;

/// <summary>Reads the <c>driver</c> of a trip or a report.</summary>
internal static class BatchDriver
{
    public static readonly FieldNames Fields = new(
        "drivenSinceBreakSeconds", "drivenSinceRestSeconds", "onDutySeconds",
        "extendedDaysLeft", "reducedRestsLeft", "drivingLeftThisWeekSeconds");

    /// <summary>As a trip file names them. An entry may have them as fields of its own.</summary>
    public static readonly FieldNames Columns = new(
        "driven_since_break_s", "driven_since_rest_s", "on_duty_s",
        "extended_days_left", "reduced_rests_left", "driving_left_this_week_s");

    public static DriverHours? Read(JsonFields fields, JsonElement driver, JsonElement? columns, bool readsAllowances)
    {
        // Clients also use the name for the person at the wheel. That is a field like any other that we do not know.
        Span<JsonElement> values = [default, default, default, default, default, default];
        if (driver.ValueKind == JsonValueKind.Object)
            Fields.Pick(driver, values);
        else if (columns is { } entry)
            Columns.Pick(entry, values);
        else
            return null;

        var hours = new DriverHours
        {
            DrivenSinceBreakSeconds = fields.DriverSeconds(values[0], "driver.drivenSinceBreakSeconds"),
            DrivenSinceRestSeconds = fields.DriverSeconds(values[1], "driver.drivenSinceRestSeconds"),
            OnDutySeconds = fields.DriverSeconds(values[2], "driver.onDutySeconds"),
        };
        if (readsAllowances)
        {
            hours = hours with
            {
                ExtendedDaysLeft = fields.Count(values[3], "driver.extendedDaysLeft", DriverAllowances.MostExtendedDays),
                ReducedRestsLeft = fields.Count(values[4], "driver.reducedRestsLeft", DriverAllowances.MostReducedRests),
                DrivingLeftThisWeekSeconds = fields.DriverSeconds(values[5], "driver.drivingLeftThisWeekSeconds"),
            };
        }

        return hours == new DriverHours() ? null : hours;
    }
}
