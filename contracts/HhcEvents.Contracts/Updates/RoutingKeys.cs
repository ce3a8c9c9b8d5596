using System.Security.Cryptography;
using System.Text;

namespace HhcEvents.Contracts.Updates;

/// <summary>The keys to bind to on the topic exchange <c>hhc.updates</c>.</summary>
public static class RoutingKeys
{
    private const int MaxBytes = 255;

    public static string Plan(string agency) => $"{agency}.plan";

    public static string Cover(string agency) => $"{agency}.cover";

    public static string Alert(string agency) => $"{agency}.alert";

    /// <summary>
    /// The caregiver is always one word of the key: <c>% . * #</c> are percent-encoded, and an id that would make the
    /// key too long for AMQP becomes <c>%%</c> and the first 32 hex digits of its SHA-256.
    /// </summary>
    public static string Route(string agency, string caregiver)
    {
        var word = caregiver.Replace("%", "%25").Replace(".", "%2E").Replace("*", "%2A").Replace("#", "%23");
        var key = $"{agency}.route.{word}";
        return Encoding.UTF8.GetByteCount(key) <= MaxBytes
            ? key
            : $"{agency}.route.%%{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(caregiver)))[..32]}";
    }
}
