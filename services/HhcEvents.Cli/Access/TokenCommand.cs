using System.CommandLine;
using HhcEvents.Cli.Local;
using HhcEvents.Cli.Serve;
using HhcEvents.Cli.Terminal;
using HhcEvents.Hosting;
using HhcEvents.Hosting.Access;
using HhcEvents.Hosting.Storage;

namespace HhcEvents.Cli.Access;

internal static class TokenCommand
{
    private static readonly Option<string?> Data = new("--data")
    {
        Description = "The folder of a running \"hhc up\". By default, HHC_DATABASE is used, or else .hhc.",
        Recursive = true,
    };

    public static Command Create() =>
        new("token", "Creates, lists and revokes tokens.") { Data, Issue(), List(), Revoke() };

    private static Command Issue()
    {
        var role = new Option<string>("--role") { Description = "What the token may do.", Required = true };
        role.AcceptOnlyFromAmong([.. RoleNames.All.Keys]);
        var agency = new Option<string?>("--agency") { Description = "The one agency that it is for." };
        var everywhere = new Option<bool>("--all-agencies") { Description = "In place of --agency." };
        var caregiver = new Option<string?>("--caregiver")
        {
            Description = "Whose work a nurse's token sees and reports.",
        };
        var label = new Option<string?>("--label") { Description = "A reminder of who holds it." };
        var days = Arguments.Number("--days", "How long it lasts.", 0, double.MaxValue, Grant.DefaultDays);
        var command = new Command("create", "Prints a new token. It cannot be shown again.")
        {
            role, agency, everywhere, caregiver, label, days,
        };
        command.SetAction(async (parsed, cancel) =>
        {
            var grant = new Grant(
                parsed.GetRequiredValue(role), parsed.GetValue(agency), parsed.GetValue(caregiver),
                parsed.GetValue(label), parsed.GetValue(days));
            var flaw = (grant.Agency is null) == parsed.GetValue(everywhere)
                ? grant.Flaw()
                : "Give either --agency or --all-agencies.";
            return flaw is not null
                ? Exit.Refuse(flaw)
                : await WithTokens(parsed, tokens => Print(tokens, grant, cancel), cancel);
        });
        return command;
    }

    private static async Task<int> Print(Tokens tokens, Grant grant, CancellationToken cancel)
    {
        var issued = await tokens.Issue(grant, cancel);
        await Console.Error.WriteLineAsync($"Token {issued.Id} expires {issued.Expires:u}.");
        Console.WriteLine(issued.Token);
        return Exit.Done;
    }

    private static Command List()
    {
        var agency = new Option<string?>("--agency") { Description = "Only this agency's." };
        var command = new Command("list", "Lists tokens, without their secrets.") { agency };
        command.SetAction((parsed, cancel) => WithTokens(
            parsed,
            async tokens =>
            {
                Output.Json(await tokens.List(parsed.GetValue(agency), cancel));
                return Exit.Done;
            },
            cancel));
        return command;
    }

    private static Command Revoke()
    {
        var id = new Argument<string>("ID") { Description = "As \"hhc token list\" shows it." };
        var command = new Command("revoke", "Ends a token, and the streams that are open with it.") { id };
        command.SetAction((parsed, cancel) => WithTokens(
            parsed,
            async tokens => await tokens.Revoke(parsed.GetRequiredValue(id), agency: null, cancel)
                ? Exit.Done
                : Exit.Refuse("There is no token with that id. See \"hhc token list\"."),
            cancel));
        return command;
    }

    private static Task<int> WithTokens(
        ParseResult parsed, Func<Tokens, Task<int>> use, CancellationToken cancel) => Operation.Run(
        async settings =>
        {
            var folder = parsed.GetValue(Data) ?? (settings.Database.Length == 0 ? UpCommand.DefaultData : null);
            if ((folder is null ? settings.Database : DataFolder.SecretsIn(folder)?.Database()) is not { } database)
            {
                return Exit.Refuse($"{folder} is no folder of \"hhc up\". Name one with --data, or set HHC_DATABASE.");
            }

            try
            {
                await using var store = Store.Open(database);
                await store.Migrate();
                return await use(new Tokens(store, TimeProvider.System));
            }
            catch (Exception error) when (Outages.IsOutage(error))
            {
                var hint = folder is null ? "" : ". Is \"hhc up\" running?";
                throw new StartFailure($"Cannot use PostgreSQL: {error.GetBaseException().Message}{hint}");
            }
        },
        cancel);
}
