using System.Buffers;
using System.Globalization;
using System.Text;

namespace Treeorder.Files;

/// <summary>
/// Unicode normalisation form C. string.Normalize needs ICU, which a decoder's machine may lack,
/// and without it silently does nothing.
/// </summary>
internal static class Nfc
{
    private const int HangulBase = 0xAC00,
        LeadBase = 0x1100,
        VowelBase = 0x1161,
        TrailBase = 0x11A7;
    private const int Leads = 19,
        Vowels = 21,
        Trails = 28;

    public static string Normalize(string text)
    {
        if (!MayChange(text))
        {
            return text;
        }
        return TextOf(Compose(SortMarks(Decompose(text))));
    }

    /// <summary>With each accent as a character of its own. Hangul stays in syllables.</summary>
    public static string Decomposed(string text) => TextOf(Decompose(text));

    public static bool MayChange(ReadOnlySpan<char> text) =>
        text.ContainsAnyExceptInRange('\0', '\u02FF') && text.ContainsAny(Tables.Unstable);

    private static int ClassOf(int code) => Tables.Classes.GetValueOrDefault(code);

    private static string TextOf(List<int> codes)
    {
        var text = new StringBuilder(codes.Count);
        foreach (int code in codes)
        {
            text.Append(char.ConvertFromUtf32(code));
        }
        return text.ToString();
    }

    private static List<int> Decompose(string text)
    {
        var codes = new List<int>(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            Decompose(rune.Value, codes);
        }
        return codes;
    }

    private static void Decompose(int code, List<int> output)
    {
        if (!Tables.Parts.TryGetValue(code, out int[]? parts))
        {
            output.Add(code);
            return;
        }
        foreach (int part in parts)
        {
            Decompose(part, output);
        }
    }

    private static IEnumerable<int> SortMarks(List<int> codes)
    {
        int starters = 0;
        return codes
            .Select(code => (code, cluster: ClassOf(code) == 0 ? ++starters : starters))
            .OrderBy(item => (item.cluster, ClassOf(item.code)))
            .Select(item => item.code);
    }

    private static List<int> Compose(IEnumerable<int> codes)
    {
        var output = new List<int>();
        int starter = -1;
        foreach (int code in codes)
        {
            bool reaches = starter >= 0 && (starter == output.Count - 1 || ClassOf(output[^1]) < ClassOf(code));
            if (reaches && Pair(output[starter], code) is > 0 and int composed)
            {
                output[starter] = composed;
                continue;
            }
            starter = ClassOf(code) == 0 ? output.Count : starter;
            output.Add(code);
        }
        return output;
    }

    private static int Pair(int first, int second)
    {
        if (first - LeadBase is >= 0 and < Leads && second - VowelBase is >= 0 and < Vowels)
        {
            return HangulBase + (((first - LeadBase) * Vowels) + second - VowelBase) * Trails;
        }
        bool openSyllable =
            first - HangulBase is >= 0 and < Leads * Vowels * Trails && (first - HangulBase) % Trails == 0;
        return openSyllable && second - TrailBase is > 0 and < Trails
            ? first + second - TrailBase
            : Tables.Composed.GetValueOrDefault((first, second));
    }

    private static class Tables
    {
        public static readonly Dictionary<int, int> Classes = [];
        public static readonly Dictionary<int, int[]> Parts = [];
        public static readonly Dictionary<(int, int), int> Composed = [];
        public static readonly SearchValues<char> Unstable = Load();

        private static SearchValues<char> Load()
        {
            var unstable = new HashSet<int>(Enumerable.Range(VowelBase, TrailBase + Trails - VowelBase));
            using var reader = new StreamReader(typeof(Nfc).Assembly.GetManifestResourceStream("unicode-nfc.txt")!);
            while (reader.ReadLine() is { } line)
            {
                if (line[0] == '#')
                {
                    continue;
                }
                int[] row = Array.ConvertAll(line.Split(' '), field =>
                    int.Parse(field, NumberStyles.HexNumber, CultureInfo.InvariantCulture)
                );
                Classes[row[0]] = row[1];
                if (row.Length > 3)
                {
                    Parts[row[0]] = row[3..];
                }
                if (row[2] == 1)
                {
                    Composed[(row[3], row[4])] = row[0];
                }
                unstable.Add(row[2] == 1 ? row[4] : row[0]);
            }
            return SearchValues.Create([.. unstable.Select(code => char.ConvertFromUtf32(code)[0])]);
        }
    }
}
