using System.Globalization;

namespace HhcEvents.Connectors.Spreadsheets;

/// <summary>A CSV file or a worksheet. Empty rows are kept, so that a row has the number that its owner sees.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>The decimal mark that the format implies, for a sheet whose own numbers do not show one.</summary>
    public char? DecimalMark { get; init; }
}

/// <param name="Number">Set when the cell is known to be a number, and not text that looks like one.</param>
internal readonly record struct Cell(string Text, double? Number = null)
{
    public static Cell Empty { get; } = new("");

    public static implicit operator Cell(string? text) => new(text ?? "");

    public static implicit operator Cell(double number) => new(number.ToString(CultureInfo.InvariantCulture), number);
}

/// <summary>A place as a spreadsheet program names it: rows count from 1, and columns are letters.</summary>
internal sealed record CellPlace(string Sheet, int? Row = null, string? Column = null, string? Header = null)
{
    public static string Letters(int index) =>
        (index < 26 ? "" : Letters((index / 26) - 1)) + (char)('A' + (index % 26));

    public TableRemark Says(string message) => new(Sheet, Row, Column, Header, message);
}

/// <summary>An error or a warning.</summary>
internal sealed record TableRemark(string Sheet, int? Row, string? Column, string? Header, string Message)
{
    public override string ToString() =>
        Sheet
        + (Row is null ? "" : $", row {Row}")
        + (Column is null ? "" : $", column {Column}")
        + (Header is null ? "" : $" ({Header})")
        + $": {Message}";
}

/// <summary>What is found while tables are read.</summary>
internal sealed class Remarks
{
    public List<TableRemark> Errors { get; } = [];

    public List<TableRemark> Warnings { get; } = [];

    public void Refuse(CellPlace place, string message) => Errors.Add(place.Says(message));

    public void Warn(CellPlace place, string message) => Warnings.Add(place.Says(message));
}
