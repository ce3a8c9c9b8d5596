using System.Text;
using System.Text.Json;
using HhcEvents.Connectors.Spreadsheets;
using HhcEvents.Connectors.Spreadsheets.Files;
using HhcEvents.Contracts.Agencies;
using HhcEvents.Contracts.Json;
using HhcEvents.Testing;

namespace HhcEvents.Connectors.Tests;

/// <summary>The agency of the manual's examples.</summary>
internal static class Riverside
{
    private static readonly string Folder = Checkout.PathOf("docs/examples/riverside");

    public static AgencyDocument Document { get; } = Read().Valid();

    public static string Text(string table) => File.ReadAllText(Path.Combine(Folder, $"{table}.csv"));

    /// <summary>Reads its tables, with these in place of those of the same name.</summary>
    public static TableReading Read(params (string Table, string Text)[] changed) =>
        Read(new(), [.. changed.Select(file => new NamedFile($"{file.Table}.csv", Encoding.UTF8.GetBytes(file.Text)))]);

    public static TableReading Read(TableOptions options, params NamedFile[] changed)
    {
        var own =
            Directory.GetFiles(Folder).Select(path => new NamedFile(Path.GetFileName(path), File.ReadAllBytes(path)));
        return TableReader.Read(
            changed.Concat(own).DistinctBy(file => Path.GetFileNameWithoutExtension(file.Name)), options);
    }

    public static AgencyDocument Valid(this TableReading reading)
    {
        Assert.Empty(reading.Errors);
        return reading.Document!;
    }

    public static string Json<T>(this T value) => JsonSerializer.Serialize(value, ContractJson.Options);
}
