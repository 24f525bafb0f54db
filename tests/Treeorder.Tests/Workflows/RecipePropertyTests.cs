using System.Security.Cryptography;

namespace Treeorder.Tests.Workflows;

/// <summary>Whatever happens between two runs, the folder ends as a fresh one would.</summary>
public sealed class RecipePropertyTests : IDisposable
{
    private const int Events = 7;

    private static readonly string[] Tested = ["baseline.out", "test.out", "report.html"];
    private static readonly string[] AfterFeatures =
    [
        "features/moses.ini",
        "parts/search.ini",
        "moses.ini",
        "for-moses.ini",
        "test.out",
        "report.html",
    ];
    private static readonly string[] AfterBaseline =
    [
        "baseline/moses.ini",
        "parts/features.ini",
        .. AfterFeatures,
        .. Tested,
    ];
    private static readonly string[] AfterTables =
    [
        "parts/system/moses.ini",
        "parts/system/binary/moses.ini",
        "parts/baseline.ini",
        .. AfterBaseline,
    ];
    private static readonly string[] AfterTestText = ["parts/test.conllu", "parts/trees.conllu", .. Tested];

    private readonly ToyRun toy = new();
    private readonly Dictionary<string, string> planted = [];
    private string folder = "out";

    public void Dispose() => toy.Dispose();

    [SkippableTheory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void TheResultIsThatOfAFreshFolder(int seed, bool hasOwnSystem)
    {
        var random = new Random(seed);
        if (hasOwnSystem)
        {
            toy.UseOwnSystem();
        }
        toy.UseTestSet(hasOwnSystem);
        toy.Improve(folder).Succeeded();
        Change[] changes = Changes(hasOwnSystem);
        random.Shuffle(changes);
        foreach ((int number, Change change) in changes.Take(Events).Index())
        {
            change.Apply();
            Plant(random, number);
            List<string> made = [];
            if (random.Next(2) == 0)
            {
                int linesLeft = random.Next(2, 16);
                made.AddRange(ToyRun.Made(toy.ImproveUntil(folder, _ => --linesLeft == 0)));
            }
            if (random.Next(2) == 0)
            {
                Move($"moved, #{number}", leavesCopy: random.Next(2) == 0);
            }
            made.AddRange(ToyRun.Made(toy.Improve(folder).Succeeded().Error));

            Assert.True(
                made.Distinct().Count() == made.Count,
                $"after '{change.Name}' a step ran twice: {string.Join(' ', made)}"
            );
            Assert.True(
                made.All(change.MayRepeat.Contains),
                $"after '{change.Name}' too much ran: {string.Join(' ', made)}"
            );
            Assert.All(planted, file => Assert.Equal(file.Value, toy.Read($"{folder}/{file.Key}")));
            toy.Improve($"fresh{number}").Succeeded();
            Assert.Equal(Contents($"fresh{number}"), Contents(folder));
        }
        Assert.Empty(ToyRun.Made(toy.Improve(folder).Succeeded().Error));
    }

    private Change[] Changes(bool hasOwnSystem) =>
        [
            new("the seed", () => toy.Options["--seed"] = "7", ["parts/swap.model", .. AfterBaseline]),
            new("more rounds", () => toy.Options["--rounds"] = "3", AfterBaseline),
            new("the search", () => toy.Options["--decoder-flags"] = "-s 20", AfterBaseline),
            new("the guide", () => toy.Options["--guide-width"] = "3", ["parts/features.ini", .. AfterFeatures]),
            new(
                "the brackets",
                () => toy.Options["--balance-brackets"] = "false",
                ["parts/features.ini", .. AfterFeatures]
            ),
            new("the threads", () => toy.Options["--threads"] = "2", []),
            new("a test set", () => toy.UseTestSet(!hasOwnSystem), AfterTestText),
            new("the test source", () => toy.Replace("test.en", "cats see dogs", "dogs see cats"), AfterTestText),
            new("the test reference", () => toy.Replace("test.ja", "neko inu ou", "inu ou"), ["report.html"]),
            new("the tuning reference", () => toy.Replace("tune.ja", "tori inu miru", "tori miru inu"), AfterBaseline),
            new("the links", () => toy.Replace("train.align", " 3-3", ""), ["parts/swap.model", .. AfterTables]),
            new(
                "the trees",
                () => toy.Replace("trees.conllu", "nsubj", "agent"),
                [
                    "parts/train.conllu",
                    "parts/tune.conllu",
                    "parts/test.conllu",
                    "parts/trees.conllu",
                    "parts/swap.model",
                    "parts/features.ini",
                    .. AfterFeatures,
                ]
            ),
            new("a lost model", () => File.Delete(toy.Files[$"{folder}/parts/swap.model"]), ["parts/swap.model"]),
            hasOwnSystem
                ? new("the table", () => toy.Replace("mine/phrase-table", "tori", "kotori"), AfterTables)
                : new("the order", () => toy.Options["--order"] = "3", AfterTables),
        ];

    // Among them are names that come close to ours.
    private void Plant(Random random, int number)
    {
        string[] places = ["", "parts/", "baseline/", "features/rounds/", "parts/system/binary/", "mine/"];
        string[] names = ["notes.txt", "moses.ini.bak", "draft.tmp", "1.mine"];
        string name = random.GetItems(places, 1)[0] + random.GetItems(names, 1)[0];
        planted[name] = $"the user's file {number}";
        toy.Files.Write($"{folder}/{name}", planted[name]);
    }

    private void Move(string to, bool leavesCopy)
    {
        toy.Copy(folder, to);
        if (leavesCopy)
        {
            // Whatever still looks into the old place fails.
            Array.ForEach(Directory.GetFiles(toy.Files[folder], "*", SearchOption.AllDirectories), file =>
                File.WriteAllText(file, "spoilt")
            );
        }
        else
        {
            Directory.Delete(toy.Files[folder], recursive: true);
        }
        folder = to;
    }

    // Logs and tuning.json hold times, and the folder's record holds their checksums.
    private string[] Contents(string root) =>
        [
            .. Directory
                .GetFiles(toy.Files[root], "*", SearchOption.AllDirectories)
                .Select(path => (Path: path, Name: Path.GetRelativePath(toy.Files[root], path)))
                .Where(file => !planted.ContainsKey(file.Name))
                .Select(file =>
                    Path.GetFileName(file.Name) is "tuning.json" or "recipe.json"
                    || file.Name.EndsWith(".log", StringComparison.Ordinal)
                        ? file.Name
                        : $"{file.Name} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file.Path)))[..8]}"
                )
                .Order(StringComparer.Ordinal),
        ];

    private sealed record Change(string Name, Action Apply, string[] MayRepeat);
}
