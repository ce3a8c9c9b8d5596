using System.CommandLine;
using System.Net.ServerSentEvents;
using System.Text.Json;
using HhcEvents.Cli.Client;
using HhcEvents.Cli.Terminal;

namespace HhcEvents.Cli.Remote;

internal sealed class WatchCommand(AgencyClient client, string query, long wanted)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private string? _lastId;
    private long _printed;

    public static Command Create()
    {
        var server = new Server();
        var caregiver = new Option<string?>("--caregiver") { Description = "Only this caregiver's routes and cover." };
        var after =
            Arguments.OptionalNumber("--after", "Begin after this revision. 0 is the whole history.", 0, int.MaxValue);
        var count = Arguments.OptionalNumber("--count", "End after this many updates.", 1, long.MaxValue);
        var command = new Command("watch", "Prints an agency's updates as they come, a CloudEvent a line.")
        {
            server.Agency, caregiver, after, count, server.Data,
        };
        command.SetAction((parsed, cancel) =>
        {
            var query = (parsed.GetValue(caregiver) is { } id ? $"caregiver={Uri.EscapeDataString(id)}&" : "")
                + (parsed.GetValue(after) is { } revision ? $"after={revision}" : "");
            var wanted = parsed.GetValue(count) ?? long.MaxValue;
            return server.Use(parsed, client => new WatchCommand(client, query, wanted).Run(cancel), cancel);
        });
        return command;
    }

    // Once it has been connected, it outlasts a restart of the service, and misses nothing.
    private async Task<int> Run(CancellationToken cancel)
    {
        while (true)
        {
            try
            {
                await Follow(cancel);
            }
            catch (Exception error) when (_lastId is not null && error is HttpRequestException or HttpIOException
                && !Server.IsRefusal(error))
            {
                await Console.Error.WriteLineAsync("hhc: the connection is lost; trying again");
            }

            if (_printed == wanted)
            {
                return Exit.Done;
            }

            await Task.Delay(Pause, cancel);
        }
    }

    private async Task Follow(CancellationToken cancel)
    {
        using var reply = await client.Updates(query, _lastId, cancel);
        var parser = SseParser.Create(await reply.Content.ReadAsStreamAsync(cancel));
        try
        {
            await foreach (var update in parser.EnumerateAsync(cancel))
            {
                Output.JsonLine(JsonElement.Parse(update.Data));
                if (++_printed == wanted)
                {
                    return;
                }
            }
        }
        catch (IOException error)
            when (error is not HttpIOException && error.InnerException is System.Net.Sockets.SocketException)
        {
            throw new HttpRequestException(error.Message, error);
        }
        finally
        {
            _lastId = parser.LastEventId is { Length: > 0 } id ? id : _lastId ?? "";
        }
    }
}
