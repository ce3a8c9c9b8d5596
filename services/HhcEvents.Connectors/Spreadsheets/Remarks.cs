using HhcEvents.Domain.Text;

namespace HhcEvents.Connectors.Spreadsheets;

/// <summary>What is found while tables are read. Each is said once, and a wrong file cannot fill the memory.</summary>
internal sealed class Remarks
{
    public const int MostListed = 1000;

    private readonly HashSet<TableRemark> _refused = [];
    private readonly List<TableRemark> _errors = [];
    private readonly List<TableRemark> _warnings = [];

    public IReadOnlyList<TableRemark> Errors => _errors;

    public IReadOnlyList<TableRemark> Warnings => _warnings;

    public void Refuse(CellPlace place, string message)
    {
        var error = place.Says(message);
        if (_errors.Count < MostListed && _refused.Add(error))
        {
            _errors.Add(error);
        }
    }

    /// <summary>Looking for a near id is slow among thousands, so it is done only for an error that is listed.</summary>
    public void RefuseUnknown(CellPlace place, string kind, string id, IEnumerable<string> known)
    {
        if (_errors.Count < MostListed)
        {
            Refuse(place, $"there is no {kind} {Spelling.Quote(id)}{Spelling.Hint(id, known)}");
        }
    }

    public void Warn(CellPlace place, string message)
    {
        if (_warnings.Count < MostListed)
        {
            _warnings.Add(place.Says(message));
        }
    }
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
