using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace HhcEvents.EndToEnd.Tests.Rig;

/// <summary>The real command, in a process of its own.</summary>
internal sealed class HhcProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    /// <param name="command">What comes before the arguments. By default, the hhc that was built with the tests.</param>
    public HhcProcess(string[] arguments, Dictionary<string, string>? environment = null, string[]? command = null)
    {
        command ??= ["dotnet", Path.Combine(AppContext.BaseDirectory, "hhc.dll")];
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        var settings = start.Environment.Keys.Where(name => name.StartsWith("HHC_", StringComparison.Ordinal));
        foreach (var inherited in settings.ToList())
        {
            start.Environment.Remove(inherited);
        }

        start.Environment["HHC_FIRST_PLAN_STEPS"] = "3000";
        start.Environment["HHC_FIRST_PLAN_SECONDS"] = "3600";
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public static async Task Signal(string signal, int process)
    {
        using var kill =
            Process.Start("bash", ["-c", "kill -$0 $1", signal, process.ToString(CultureInfo.InvariantCulture)]);
        await kill.WaitForExitAsync(Cancel);
    }

    /// <summary>What follows these words in the first line of output that begins with them.</summary>
    public async Task<string> Says(string opening)
    {
        await Eventually(() => Task.FromResult(Line() is not null || HasExited));
        if (Line() is null)
        {
            // Its last lines may not have been read yet.
            await _process.WaitForExitAsync(Cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        var line = Line();
        Assert.True(line is not null, $"hhc ended before it said \"{opening}\":\n{Errors}");
        return line[opening.Length..];

        string? Line() => _output.FirstOrDefault(said => said.StartsWith(opening, StringComparison.Ordinal));
    }

    public async Task<int> Exit()
    {
        await _process.WaitForExitAsync(Cancel);
        return _process.ExitCode;
    }

    public async Task<int> Terminate()
    {
        await Signal("TERM", _process.Id);
        return await Exit();
    }

    /// <summary>Does not wait for the output to end, which a child that lives on keeps open.</summary>
    public async Task Kill()
    {
        _process.Kill();
        await Eventually(() => Task.FromResult(_process.HasExited));
    }

    public async ValueTask DisposeAsync()
    {
        await Kill();
        _process.Dispose();
    }
}
