using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace HhcEvents.Cli.Local;

/// <summary>
/// The ports and passwords of the private servers. They outlive a restart, so that clients can reconnect.
/// </summary>
internal sealed record ServerSecrets(
    string PostgresPassword, string AmqpPassword, int PostgresPort = 0, int AmqpPort = 0)
{
    /// <summary>The token of <c>connection.json</c>.</summary>
    public string? Token { get; init; }

    public static ServerSecrets Generate() => new(NewPassword(), NewPassword());

    /// <summary>A free port below those that the system gives to outgoing connections.</summary>
    public static int FreePort(int preferred = 0)
    {
        var port = preferred;
        while (port == 0 || !IsFree(port))
        {
            port = Random.Shared.Next(20_000, 32_000);
        }

        return port;
    }

    public static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    public string Database() =>
        $"Host=127.0.0.1;Port={PostgresPort};Database=postgres;Username=hhc;Password={PostgresPassword}";

    /// <summary>With the virtual host spelt out: clients disagree on what a bare slash means.</summary>
    public string Broker() => $"amqp://hhc:{AmqpPassword}@127.0.0.1:{AmqpPort}/%2F";

    private static string NewPassword() => "p" + RandomNumberGenerator.GetHexString(40, lowercase: true);
}
