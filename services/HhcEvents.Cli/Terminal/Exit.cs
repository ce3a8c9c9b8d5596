namespace HhcEvents.Cli.Terminal;

/// <summary>Exit codes.</summary>
internal static class Exit
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Says what is wrong with the input, a line for each problem.</summary>
    public static int Refuse(params IEnumerable<string> problems)
    {
        foreach (var problem in problems)
        {
            Console.Error.WriteLine($"hhc: {problem}");
        }

        return BadInput;
    }

    /// <summary>For a command that a signal stopped before its work was done.</summary>
    public static int Interrupted()
    {
        Console.Error.WriteLine("hhc: stopped before it had finished.");
        return Failed;
    }
}
