using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Plans;

namespace VppWorker.Formats.Tests.Plans;

/// <summary>A property added to the plan document, at any depth, fails these tests until the writer has it too.</summary>
public sealed class PlanJsonTests
{
    private static readonly DateTimeOffset Start = new(2030, 1, 7, 7, 0, 0, 5, TimeSpan.FromHours(1));

    private int valuesMade;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_writer_agrees_with_the_serializer_on_every_property(bool leavesNulls) =>
        AssertAgreement((PlanDocument)Make(typeof(PlanDocument), leavesNulls));

    [Fact]
    public void The_writer_agrees_with_the_serializer_on_empty_lists()
    {
        var plan = (PlanDocument)Make(typeof(PlanDocument), leavesNulls: false);

        AssertAgreement(plan with { Trips = [], Platoons = [], Rejected = [], JoinedTrips = [] });
    }

    private static void AssertAgreement(PlanDocument plan)
    {
        var written = new MemoryStream();
        PlanJson.Write(written, plan);

        JsonNode? expected = JsonSerializer.SerializeToNode(plan, ContractJson.Options);
        JsonNode? actual = JsonNode.Parse(written.ToArray());
        Assert.True(JsonNode.DeepEquals(expected, actual), $"{expected}\n{actual}");
    }

    /// <summary>A value of any type of the document. No two are equal, so that swapped fields show too.</summary>
    private object Make(Type type, bool leavesNulls)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        int number = ++valuesMade;
        if (type == typeof(string))
            return $"{number}\"\n<ü🚚";
        if (type == typeof(double))
            return number + 0.25;
        if (type == typeof(int) || type == typeof(long))
            return number;
        if (type == typeof(bool))
            return true;
        if (type == typeof(DateTimeOffset))
            return Start.AddSeconds(number);
        return type.IsGenericType ? MakeList(type.GenericTypeArguments[0], leavesNulls) : MakeRecord(type, leavesNulls);
    }

    private Array MakeList(Type itemType, bool leavesNulls)
    {
        var items = Array.CreateInstance(itemType, 2);
        for (int i = 0; i < items.Length; i++)
            items.SetValue(Make(itemType, leavesNulls), i);
        return items;
    }

    private object MakeRecord(Type type, bool leavesNulls)
    {
        ConstructorInfo constructor = type.GetConstructors().Single();
        object record = constructor.Invoke([.. constructor.GetParameters().Select(part => Make(part.ParameterType, leavesNulls))]);
        foreach (PropertyInfo property in type.GetProperties().Where(property => property.CanWrite))
        {
            bool mayBeNull = new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable;
            property.SetValue(record, leavesNulls && mayBeNull ? null : Make(property.PropertyType, leavesNulls));
        }

        return record;
    }
}
