using System.Net;
using HhcEvents.Connectors.Fhir;
using HhcEvents.Hosting.Storage;
using Marten;
using NodaTime;

namespace HhcEvents.Intake.Fhir;

/// <summary>Answers an empty notification by reading what has changed in the agency's EHR.</summary>
internal sealed class EhrChanges(IDocumentStore store, FhirDesk desk, IClock clock)
{
    /// <summary>A server may commit a change some time after the one that it stamped later.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(1);

    /// <returns>How many resources were read, then the answers that need attention.</returns>
    /// <exception cref="HttpRequestException">
    /// The EHR failed. The next notification goes on from the same place.
    /// </exception>
    public async Task<List<Answer>> Read(string agency, Ehr ehr, string sentBy, CancellationToken cancel)
    {
        var count = 0;
        List<Answer> notable = [];
        foreach (var type in FhirEntry.Types)
        {
            await using var session = store.LightweightSession();
            var (id, began) = ($"{agency}/{type}", clock.GetCurrentInstant().ToDateTimeOffset());
            var latest = (await session.LoadAsync<FhirCursor>(id, cancel))?.Updated;
            await foreach (var entry in ehr.Changes(type, latest - Overlap, cancel))
            {
                count++;
                var answer = await desk.Take(agency, entry, sentBy, cancel);
                if (answer.Status != HttpStatusCode.OK || answer.IsDoubtful)
                {
                    notable.Add(answer);
                }

                // One resource that is stamped in the future must not hide every change until then.
                if (entry.LastUpdated() is { } stamp && stamp > (latest ?? DateTimeOffset.UnixEpoch) && stamp <= began)
                {
                    latest = stamp;
                }
            }

            if (latest is { } updated)
            {
                session.Store(new FhirCursor(id, agency, updated));
                await session.SaveChangesAsync(cancel);
            }
        }

        return [new(HttpStatusCode.OK, $"{count} resources were read."), .. notable];
    }
}
