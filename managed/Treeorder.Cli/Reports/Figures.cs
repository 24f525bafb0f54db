namespace Treeorder.Cli.Reports;

/// <summary>Numbers as the reports print them.</summary>
internal static class Figures
{
    /// <summary>Four decimals with a sign, or an exponent for what they would hide.</summary>
    public static string Signed(double value) =>
        Math.Abs(value) < 1e-9
            ? "0"
            : value.ToString(Math.Abs(value) is < 0.00005 or >= 1e7 ? "+0.0e+0;-0.0e+0" : "+0.0000;-0.0000");

    public static string Plain(double value) => (Math.Round(value, 4) + 0.0).ToString("0.####");

    public static string Percent(double share) => $"{Math.Round(100 * share) + 0.0:F0}%";

    public static string Counted(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";
}
