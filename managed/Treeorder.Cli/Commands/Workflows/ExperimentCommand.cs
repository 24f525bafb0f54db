using System.CommandLine;
using Treeorder.Cli.Reports;
using Treeorder.Cli.Terminal;
using Treeorder.Experiments;
using Treeorder.Files;
using Treeorder.Workflows;

namespace Treeorder.Cli.Commands.Workflows;

internal sealed class ExperimentCommand
{
    private const string FutureCost = "future-cost";
    private const string Limits = "limits";
    private const string Speed = "speed";

    private static readonly string[] Tables =
    [
        .. ExperimentRow.All.Select(row => row.Table).Distinct(),
        FutureCost,
        Limits,
        Speed,
    ];
    private static readonly string[] RowIds = [.. ExperimentRow.All.Select(row => row.Id)];
    private static readonly string[] Names = [.. Tables, .. RowIds];

    private readonly Option<string> data = Options.Folder(
        "--data",
        "A folder with train, tune and test, each as text in two languages and as .conllu, and with train.align. Without a moses.ini in it, a baseline is trained."
    );
    private readonly Option<string> output = Options.Folder(
        "--output",
        "The folder for the models, tunings and translations. An interrupted experiment resumes from it."
    );
    private readonly Option<string> rows = new("--rows")
    {
        Description =
            $"Tables or rows, separated by commas; all by default. The tables are {string.Join(", ", Tables)}. "
            + $"The rows are {string.Join(", ", RowIds)}.",
        HelpName = "LIST",
    };
    private readonly Option<int> seeds = Options.Number(
        "--seeds",
        "How often each row is tuned, each time with another seed.",
        ExperimentSettings.DefaultSeeds,
        1,
        100
    );
    private readonly Option<int> folds = Options.Number(
        "--folds",
        "Folds for preordering the training text.",
        ExperimentSettings.DefaultFolds,
        2,
        100
    );
    private readonly WorkOptions work = new();

    public Command Create()
    {
        var command = new Command(
            "experiment",
            "Train, tune and test each feature and preorderer on a corpus, and print the tables."
        )
        {
            data,
            output,
            rows,
            seeds,
            folds,
        };
        work.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string[] names = CommaList.Split(parsed.GetValue(rows) ?? "");
        if (names.Except(Names).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"--rows has no '{Quote.Short(unknown)}'; it takes {string.Join(", ", Names)}");
        }
        bool futureCost = names.Length == 0 || names.Contains(FutureCost);
        bool limits = names.Length == 0 || names.Contains(Limits);
        bool speed = names.Length == 0 || names.Contains(Speed);
        List<ExperimentRow> studied = futureCost ? [ExperimentRow.SwapFeatures] : [];
        if (limits)
        {
            studied.AddRange(SearchStudies.LimitRows);
        }
        if (speed)
        {
            studied.AddRange(SpeedStudy.Rows);
        }
        ExperimentRow[] chosen = ExperimentRow.Choose(
            names.Length == 0 ? [] : [.. names, .. studied.Select(row => row.Id)]
        );
        ExperimentSettings settings = Settings(parsed) with
        {
            AddsFeatures = chosen.Any(row => row.Features.Length > 0),
        };
        using var experiment = new Experiment(
            ExperimentData.Open(parsed.GetRequiredValue(data)),
            parsed.GetRequiredValue(output),
            settings
        );
        if (!experiment.Data.HasAllLinks && chosen.Any(row => row.Oracle))
        {
            Log.Warning("the oracle rows are left out: they need tune.align and test.align");
            chosen = [.. chosen.Where(row => !row.Oracle)];
        }
        var studies = new SearchStudies(experiment);
        var report = new ExperimentReport(
            experiment.Run(chosen),
            futureCost ? studies.FutureCost() : [],
            limits ? studies.DistortionLimits() : [],
            speed ? new SpeedStudy(experiment).Run() : []
        );
        if (speed)
        {
            experiment.Folder.Write(
                Experiment.SpeedChart,
                string.Join('\n', [.. new SpeedChart(report.Speeds).ToLines(), ""])
            );
        }
        Print.Line(parsed.GetValue(work.Json) ? Print.ToJson(report.ToJson()) : report.ToText());
    }

    private ExperimentSettings Settings(ParseResult parsed)
    {
        WorkSettings each = work.Value(parsed);
        // Seeds count up from the first, and must not overflow.
        int seedsLeft = int.MaxValue - Math.Max(0, each.Tuning.Optimizer.Seed - 1);
        return new ExperimentSettings(each)
        {
            Seeds = Math.Min(parsed.GetValue(seeds), seedsLeft),
            Folds = parsed.GetValue(folds),
        };
    }
}
