using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using VppWorker.Integration.Tests.Services;
using YamlDotNet.Serialization;

namespace VppWorker.Integration.Tests.Messages;

/// <summary>The published descriptions of the messages: <c>docs/asyncapi.yaml</c> and the JSON Schemas that it names.</summary>
internal static class Schemas
{
    private static readonly EvaluationOptions Options = new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true };

    private static readonly Dictionary<string, JsonSchema> ByFile =
        Directory.GetFiles(Repository.PathOf("docs/schemas")).ToDictionary(path => Path.GetFileName(path), Load);

    private static readonly JsonNode AsyncApi = JsonSerializer.SerializeToNode(
        new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize(File.ReadAllText(Repository.PathOf("docs/asyncapi.yaml"))))!;

    /// <summary>The routing keys of everything that the worker is said to send.</summary>
    public static IEnumerable<string> EventTypes => AsyncApi["operations"]!.AsObject()
        .Where(operation => (string?)operation.Value!["action"] == "send")
        .Select(operation => (string)Resolve(operation.Value!["channel"]!)["address"]!);

    /// <summary>The exchange, the payload's schema file and the headers' schema that the AsyncAPI document gives for an address.</summary>
    public static (JsonNode Exchange, string PayloadFile, JsonSchema Headers) Channel(string address)
    {
        JsonNode channel = AsyncApi["channels"]!.AsObject().Single(named => (string?)named.Value!["address"] == address).Value!;
        JsonNode message = Resolve(channel["messages"]!.AsObject().Single().Value!);
        return (
            Resolve(channel["bindings"]!)["amqp"]!["exchange"]!,
            Path.GetRelativePath("schemas", (string)message["payload"]!["$ref"]!),
            JsonSchema.FromText(Resolve(message["headers"]!).ToJsonString()));
    }

    public static List<string> FaultsOf(string json, string schemaFile) => FaultsOf(json, ByFile[schemaFile]);

    public static List<string> FaultsOf(string json, JsonSchema schema)
    {
        EvaluationResults results;
        lock (Options)
            results = schema.Evaluate(JsonNode.Parse(json), Options);
        return results.IsValid
            ? []
            : [.. results.Details.SelectMany(at => at.Errors?.Values.Select(error => $"{at.InstanceLocation}: {error}") ?? [])];
    }

    /// <summary>
    /// The names of the fields that a schema, such as <c>common.json#/definitions/member</c>, describes itself or inherits.
    /// </summary>
    public static IEnumerable<string> FieldsOf(string reference)
    {
        string file = reference.Split('#')[0];
        JsonNode schema = At(JsonNode.Parse(File.ReadAllText(Repository.PathOf($"docs/schemas/{file}")))!, reference);
        IEnumerable<string> bases = schema["allOf"]?.AsArray().Select(part => (string)part!["$ref"]!) ?? [];
        return schema["properties"]!.AsObject().Select(field => field.Key)
            .Union(bases.SelectMany(other => FieldsOf(other.StartsWith('#') ? file + other : other)));
    }

    private static JsonSchema Load(string path)
    {
        JsonSchema schema = JsonSchema.FromFile(path);
        SchemaRegistry.Global.Register(schema);
        return schema;
    }

    private static JsonNode Resolve(JsonNode node) => (string?)node["$ref"] is { } reference ? At(AsyncApi, reference) : node;

    private static JsonNode At(JsonNode document, string reference) =>
        reference.Split('/').Skip(1).Aggregate(document, (node, key) => node[key]!);
}
