using System.CommandLine;
using System.Text.Json;
using HhcEvents.Cli.Terminal;
using HhcEvents.Domain.Text;
using HhcEvents.Optimizer;
using HhcEvents.Optimizer.Hhcrsp;

namespace HhcEvents.Cli.Solve;

internal static class SolveCommand
{
    public static Command Create()
    {
        var instance = new Argument<string>("INSTANCE") { Description = "A benchmark's JSON file, or - for standard input." };
        var (seconds, seed) = (Arguments.Seconds(), Arguments.Seed());
        var command = new Command("solve", "Solves a public benchmark file, and answers in that set's format.")
        {
            instance, seconds, seed,
        };
        command.SetAction((parsed, interrupt) =>
        {
            var effort = Effort.Seconds(parsed.GetValue(seconds)) with { Seed = parsed.GetValue(seed), Interrupt = interrupt };
            return Task.Run(() => Run(parsed.GetRequiredValue(instance), effort), CancellationToken.None);
        });
        return command;
    }

    private static int Run(string path, Effort effort)
    {
        if (Input.ReadBytes(path) is not { } bytes)
        {
            return Exit.BadInput;
        }

        if (TextDecoding.ToUtf8(bytes, out var utf8) is { } undecodable)
        {
            return Input.Report(path, [undecodable]);
        }

        try
        {
            using var document = JsonDocument.Parse(utf8);
            return SolveHhcrsp(path, document.RootElement, effort);
        }
        catch (JsonException error)
        {
            return Exit.Refuse($"{path}: is not a benchmark instance: {error.Message}");
        }
    }

    private static int SolveHhcrsp(string path, JsonElement json, Effort effort)
    {
        var instance = json.Deserialize<HhcrspInstance>(HhcrspInstance.Json) ?? throw new JsonException("It is null.");
        if (instance.Faults().Select(fault => $"{path}: {fault}").ToList() is [_, ..] faults)
        {
            return Exit.Refuse(faults);
        }

        HhcrspSolution solution;
        using (var progress = new ProgressLine())
        {
            solution = HhcrspSolver.Solve(instance, effort with { OnProgress = progress.Show });
        }

        Output.Json(JsonSerializer.SerializeToElement(solution, HhcrspInstance.Json));
        return Exit.Done;
    }
}
