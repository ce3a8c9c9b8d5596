using System.CommandLine;
using HhcEvents.Cli.Serve;
using HhcEvents.Cli.Terminal;

namespace HhcEvents.Cli.Local;

internal static class UpCommand
{
    public const string DefaultData = ".hhc";

    public static Command Create()
    {
        var port = Arguments.Number("--port", "For HTTP. 0 takes any free one.", 0, 65535, 8080);
        var data = new Option<string>("--data") { Description = "Where to keep the data.", DefaultValueFactory = _ => DefaultData };
        var command = new Command("up", "Runs private PostgreSQL and RabbitMQ servers and all services, until Ctrl-C.") { port, data };
        command.SetAction((parsed, cancel) => Operation.Run(
            settings => LocalStack.Run(
                settings,
                parsed.GetRequiredValue(data),
                parsed.GetValue(port),
                (services, connection) =>
                {
                    Console.WriteLine($"Ready on {connection.Url}. Ctrl-C stops everything.");
                    Console.WriteLine($"Token, broker and dashboard link: {Path.Combine(parsed.GetRequiredValue(data), "connection.json")}");
                    return services.RunUntil(cancel);
                },
                cancel),
            cancel));
        return command;
    }
}
