using System.Net;
using HhcEvents.Connectors.Fhir;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using Microsoft.AspNetCore.Http;

namespace HhcEvents.Hosting.Http;

/// <summary>A FHIR client expects an OperationOutcome where others get a problem document.</summary>
internal static class FhirResults
{
    public const string Route = $"{AgencyIds.Route}/fhir";

    public static IResult Of(Resource resource, HttpStatusCode status = HttpStatusCode.OK) =>
        Results.Text(resource.ToJson(), $"{FhirBodies.MediaType}; charset=utf-8", statusCode: (int)status);

    public static IResult Of(HttpStatusCode status, string message) =>
        Of(Answer.Outcome(new Answer(status, message)), status);

    public static IResult NoPlan(string agency) => Of(HttpStatusCode.NotFound, $"The agency {agency} has no plan yet.");
}
