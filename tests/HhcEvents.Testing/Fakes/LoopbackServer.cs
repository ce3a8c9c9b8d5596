using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace HhcEvents.Testing.Fakes;

/// <summary>Stands in for another system, on a port of this machine.</summary>
internal abstract class LoopbackServer : IDisposable
{
    private readonly HttpListener _listener;

    protected LoopbackServer()
    {
        (_listener, Url) = Listen(attempts: 10);
        _ = Task.Run(Serve);
    }

    public Uri Url { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Answers 503.</summary>
    public bool IsDown { get; set; }

    /// <summary>A request has come while it was down.</summary>
    public bool HasBeenMissed { get; private set; }

    /// <summary>Never answers.</summary>
    public bool Hangs { get; set; }

    public void Dispose() => _listener.Abort();

    protected abstract (int Status, object Body) Answer(HttpListenerRequest request);

    // An HttpListener cannot choose its own port, and another process may take the one that was free a moment ago.
    private static (HttpListener Listener, Uri Url) Listen(int attempts)
    {
        Uri url;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            url = new($"http://{probe.LocalEndpoint}/");
        }

        var listener = new HttpListener { Prefixes = { url.AbsoluteUri } };
        try
        {
            listener.Start();
            return (listener, url);
        }
        catch (HttpListenerException) when (attempts > 1)
        {
            return Listen(attempts - 1);
        }
    }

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
        var isDown = IsDown;
        if (isDown)
        {
            HasBeenMissed = true;
        }

        (context.Response.StatusCode, var body) = isDown ? (503, "down") : Answer(context.Request);
        context.Response.ContentType = "application/json";
        context.Response.Close(JsonSerializer.SerializeToUtf8Bytes(body), willBlock: false);
    }
}
