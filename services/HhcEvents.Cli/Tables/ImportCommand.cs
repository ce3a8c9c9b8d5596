using System.CommandLine;
using HhcEvents.Cli.Terminal;
using HhcEvents.Connectors.Spreadsheets;
using HhcEvents.Connectors.Spreadsheets.Cells;
using HhcEvents.Connectors.Spreadsheets.Files;

namespace HhcEvents.Cli.Tables;

internal static class ImportCommand
{
    public static Command Create()
    {
        var sources = new Argument<string[]>("DIR")
        {
            Description = "A folder of CSV tables, an .xlsx workbook, a .zip, or several files.",
            Arity = ArgumentArity.OneOrMore,
        };
        var encoding =
            new Option<string?>("--encoding") { Description = "The code page of files that are not Unicode." };
        var dates = new Option<DateOrder?>("--dates") { Description = "How to read 01/02/2027." };
        var command =
            new Command("import", "Reads an agency's spreadsheets, and prints its JSON.") { sources, encoding, dates };
        command.SetAction(parsed =>
        {
            var name = parsed.GetValue(encoding);
            var codePage = name is null ? null : CodePages.Named(name);
            return name is not null && codePage is null
                ? Exit.Refuse($"--encoding must be a code page such as windows-1250, not \"{name}\".")
                : Run(parsed.GetRequiredValue(sources), new(codePage, parsed.GetValue(dates)));
        });
        return command;
    }

    private static int Run(string[] sources, TableOptions options)
    {
        List<NamedFile> files = [];
        foreach (var path in sources.SelectMany(FilesIn))
        {
            if (Input.ReadBytes(path) is not { } bytes)
            {
                return Exit.BadInput;
            }

            files.Add(new(Path.GetFileName(path), bytes.ToArray()));
        }

        var reading = TableReader.Read(files, options);
        foreach (var warning in reading.Warnings)
        {
            Console.Error.WriteLine($"hhc: warning: {warning}");
        }

        if (reading.Document is null)
        {
            return Exit.Refuse(reading.Errors.Select(error => error.ToString()));
        }

        Output.Json(reading.Document);
        return Exit.Done;
    }

    private static IEnumerable<string> FilesIn(string source) => Directory.Exists(source)
        ? Directory.EnumerateFiles(source, "*", new EnumerationOptions()).Where(SheetFiles.MayHoldTables).Order()
        : [source];
}
