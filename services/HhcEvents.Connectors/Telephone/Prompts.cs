using Twilio.TwiML;
using Twilio.TwiML.Voice;

namespace HhcEvents.Connectors.Telephone;

/// <summary>TwiML. A call's progress is in the URL of its next request, which Twilio's signature covers.</summary>
internal static class Prompts
{
    /// <summary>Asks Twilio to repeat a request after any failure. It does not sign or send the fragment.</summary>
    private const string Retries = "#rc=2&rp=all";

    public static string Ask(string question, int digits, params (string Name, string? Value)[] next)
    {
        var query = next.Where(part => part.Value is not null)
            .Select(part => $"{part.Name}={Uri.EscapeDataString(part.Value!)}");
        var action = new Uri($"voice?{string.Join('&', query)}{Retries}", UriKind.Relative);
        var gather = new Gather(action: action, numDigits: digits, timeout: 10).Say(question);
        return new VoiceResponse().Append(gather).Say(
            "No key was pressed, and nothing is recorded. Goodbye.").ToString();
    }

    public static string Tell(string message) => new VoiceResponse().Say($"{message} Goodbye.").Hangup().ToString();
}
