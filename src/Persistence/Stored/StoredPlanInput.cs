using System.Text.Json.Serialization;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Plans;
using VppWorker.Solver.Model;

namespace VppWorker.Persistence.Stored;

/// <summary>The column <c>plans.input</c>.</summary>
internal sealed record StoredPlanInput(
    [property: JsonPropertyName("options")] PlanOptions Options,
    [property: JsonPropertyName("notBefore")] DateTimeOffset NotBefore,
    [property: JsonPropertyName("trips")] IReadOnlyList<StoredRequest> Trips,
    [property: JsonPropertyName("rejected")] IReadOnlyList<StoredRefusal> Rejected,
    [property: JsonPropertyName("published")] IReadOnlyList<long> Published,
    [property: JsonPropertyName("mayJoin")] bool MayJoin)
{
    [JsonPropertyName("disturbanceThousandths")]
    public double DisturbanceThousandths { get; init; }

    [JsonPropertyName("carriedOver")]
    public IReadOnlyList<long> CarriedOver { get; init; } = [];

    public static StoredPlanInput Of(PlanRecipe recipe) => new(
        recipe.Options,
        recipe.Input.NotBefore,
        [.. recipe.Input.Trips.Select(StoredRequest.Of)],
        [.. recipe.Input.Refused.Select(refusal => new StoredRefusal(refusal.TripId, refusal.Code, refusal.Message))],
        recipe.Input.Published,
        recipe.Input.MayJoin)
    {
        DisturbanceThousandths = recipe.Input.Disturbance.Thousandths,
        CarriedOver = recipe.Input.CarriedOver,
    };

    public PlanRecipe ToRecipe()
    {
        var input = new PlanInput
        {
            NotBefore = NotBefore,
            Trips = [.. Trips.Select(request => request.ToTrip())],
            Refused = [.. Rejected.Select(refusal => new Refusal(refusal.TripId, refusal.Code, refusal.Message))],
            Published = Published,
            CarriedOver = CarriedOver,
            MayJoin = MayJoin,
            Disturbance = new Cost(DisturbanceThousandths),
        };
        return new PlanRecipe(Options, input);
    }
}

internal sealed record StoredRefusal(
    [property: JsonPropertyName("tripId")] string TripId,
    [property: JsonPropertyName("code")] string Code,
    [property: JsonPropertyName("message")] string Message);
