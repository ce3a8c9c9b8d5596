using System.Net;
using HhcEvents.Connectors.Fhir;
using HhcEvents.Hosting.Storage;
using Marten;

namespace HhcEvents.Intake.Fhir;

/// <summary>Answers an empty notification by reading what has changed in the agency's EHR.</summary>
internal sealed class EhrChanges(IDocumentStore store, FhirDesk desk)
{
    /// <summary>A server may commit a change some time after the one that it stamped later.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(1);

    /// <returns>How many resources were read, then the answers that need attention.</returns>
    /// <exception cref="HttpRequestException">
    /// The EHR failed. The next notification goes on from the same place.
    /// </exception>
    public async Task<List<Answer>> Read(string agency, Ehr ehr, string sentBy, CancellationToken cancel)
    {
        List<Answer> answers = [];
        foreach (var type in FhirEntry.Types)
        {
            await using var session = store.LightweightSession();
            var id = $"{agency}/{type}";
            var latest = (await session.LoadAsync<FhirCursor>(id, cancel))?.Updated;
            await foreach (var entry in ehr.Changes(type, latest - Overlap, cancel))
            {
                answers.Add(await desk.Take(agency, entry, sentBy, cancel));
                latest = new[] { latest, entry.EditionAfter(null).Updated }.Max();
            }

            if (latest is { } updated)
            {
                session.Store(new FhirCursor(id, agency, updated));
                await session.SaveChangesAsync(cancel);
            }
        }

        var notable = answers.Where(answer => answer.Status != HttpStatusCode.OK || answer.IsDoubtful);
        return [new(HttpStatusCode.OK, $"{answers.Count} resources were read."), .. notable];
    }
}
