using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace HhcEvents.Testing.Fakes;

/// <summary>Stands in for another system, on a port of this machine.</summary>
internal abstract class LoopbackServer : IDisposable
{
    private readonly HttpListener _listener = new();

    protected LoopbackServer()
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Url = new($"http://{probe.LocalEndpoint}/");
        }

        _listener.Prefixes.Add(Url.AbsoluteUri);
        _listener.Start();
        _ = Task.Run(Serve);
    }

    public Uri Url { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Answers 503.</summary>
    public bool IsDown { get; set; }

    /// <summary>Never answers.</summary>
    public bool Hangs { get; set; }

    public void Dispose() => _listener.Abort();

    protected abstract (int Status, object Body) Answer(HttpListenerRequest request);

    private async Task Serve()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            Requests.Enqueue(context.Request.RawUrl!);
            if (!Hangs)
            {
                _ = Task.Run(() => Reply(context));
            }
        }
    }

    private void Reply(HttpListenerContext context)
    {
        (context.Response.StatusCode, var body) = IsDown ? (503, "down") : Answer(context.Request);
        context.Response.ContentType = "application/json";
        context.Response.Close(JsonSerializer.SerializeToUtf8Bytes(body), willBlock: false);
    }
}
