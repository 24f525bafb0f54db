using Treeorder.Decoding;
using Treeorder.Files;
using Treeorder.Metrics;
using Treeorder.Moses;
using Treeorder.Recipes;
using Treeorder.Training;
using Treeorder.Tuning;

namespace Treeorder.Workflows;

/// <summary>Runs the recipe on tokenised text, for "improve". The user may bring a system, word links and trees.</summary>
internal sealed class Improver : IDisposable
{
    // Every run checks the inputs, finds the trees, trains the swap model, prepares the system and tunes twice.
    private const int FixedStages = 6;

    private readonly ImproveJob job;
    private readonly WorkSettings settings;
    private readonly InputFormat format = InputFormat.Text;
    private readonly Stages stages;
    private readonly Recipe recipe;
    private readonly Decoder givenDecoder;
    private readonly TextToParse trainingText;

    /// <summary>Checks the inputs, and only then touches the folder.</summary>
    public Improver(ImproveJob job, WorkSettings given)
    {
        this.job = job;
        stages = new Stages(FixedStages + (job.Alignment is null ? 1 : 0) + (job.Test is null ? 0 : 1));
        stages.Begin("checking the inputs");
        ImproveCheck.RefuseUnreadable(job.Inputs.Select(input => input.Path));
        givenDecoder = given.Decoder;
        settings = given.For(job.NewSystem);
        MosesIni? ini = job.Config is null ? null : MosesIni.Read(job.Config);
        if (ini is not null)
        {
            format = InputFormat.Of(ini, given.Decoder.Flags.Words);
            ImproveCheck.RefuseUnsupportedSystem(ini, format);
            settings = settings with { Decoder = given.Decoder.ChosenFor(ini, job.Config!) };
        }
        FolderRequest request = Request(ini);
        request.RefuseUnusableFolder();
        ImproveCheck.RunPreflight(job, settings);
        // The training text has no XML markup, and may lack the further factors of the decoder's input.
        trainingText = new TextToParse(job.TrainSource, format == InputFormat.Text ? null : InputFormat.Text).SampledTo(
            job.MaxWords
        );
        // The short texts are checked first, so that a missing tree is reported soon.
        job.Trees?.Verify(Enumerable.Reverse(Texts));
        Folder = new WorkFolder(request);
        recipe = new Recipe(Folder, settings);
    }

    public WorkFolder Folder { get; }

    private TextToParse[] Texts =>
        [
            trainingText,
            .. new[] { job.Tune, job.Test }
                .OfType<ReferencedText>()
                .Select(text => new TextToParse(text.Source, format)),
        ];

    public Improvement Run()
    {
        const string System = $"{Recipe.Parts}/system";
        if (job.NewSystem is not null)
        {
            recipe.Training.RequireSpace(System, job.TrainSource);
        }
        var corpus = new TrainingCorpus(job.TrainSource, job.TrainTarget, job.Alignment ?? Align());
        (FeatureRequest request, TreeFiles? trees) = recipe.WordOrder.Learn(
            corpus with
            {
                Source = TrainingWords(),
            },
            job.Trees,
            Texts,
            job.MaxWords,
            stages
        );

        stages.Begin(job.NewSystem is null ? "preparing the system" : "training the system");
        string tables = job.NewSystem is null
            ? recipe.Training.Binarize(System, job.Config!)
            : recipe.TrainSystem(System, corpus, job.NewSystem);
        string untuned = recipe.Untuned($"{Recipe.Parts}/baseline.ini", tables, job.NewSystem);

        TunedSystems tuned = recipe.TuneBoth(untuned, request, job.Tune, trees, stages);
        SystemRecord record = SystemRecord.Of(request.SwapModel!, givenDecoder);
        string system = recipe.WriteSystem(tuned.Features, request, record.WithParser(job.Trees?.Parser, Folder.Root));
        bool hasIniForMoses =
            settings.Decoder.IsStandalone
            && IniForMoses.Write(Folder, system, job.Config ?? Folder[$"{System}/{SystemTrainer.Config}"]);

        TestComparison? test = job.Test is null ? null : Compare(job.Test, tuned.Baseline, system, trees?.Test);
        return tuned.Compare(test) with { HasIniForMoses = hasIniForMoses };
    }

    public void Dispose() => Folder.Dispose();

    private FolderRequest Request(MosesIni? ini)
    {
        var checksums = new TextChecksums();
        IEnumerable<string> models = ini?.NamedFiles.Select(file => file.Resolved) ?? [];
        return new FolderRequest(job.Output, "improve")
        {
            Inputs = [.. job.Inputs.Select(input => input.Path), .. models],
            Outputs = Recipe.Outputs(hasTest: job.Test is not null),
            Migration = new ImproveMigration(job, settings, checksums),
            Checksums = checksums,
        };
    }

    private string Align()
    {
        stages.Begin("aligning the words");
        return recipe.Training.Align($"{Recipe.Parts}/train.align", TrainingWords(), job.TrainTarget!);
    }

    // The training text without further factors.
    private string TrainingWords()
    {
        if (trainingText.Format is null)
        {
            return job.TrainSource;
        }
        string name = Folder.CompressedIfLarge($"{Recipe.Parts}/train.words", job.TrainSource);
        Step step = new Step(name).Reads("the training source", job.TrainSource);
        return Folder.Run(step, path =>
            OutputFile.WriteLines(path, trainingText.AllLines.Select(line => string.Join(' ', line.Tokens)))
        );
    }

    private TestComparison Compare(ReferencedText test, string baseline, string system, string? trees)
    {
        stages.Begin("translating the test set");
        string[] source = SourceText.Read(test.Source).Lines;
        References references = References
            .Read(test.References, settings.Tuning.Scoring)
            .InStepWith(test.Source, source.Length);
        return new TestComparison(
            source,
            references,
            TestedOutput.Of(recipe.Decode(Recipe.BaselineOutput, baseline, test), references),
            TestedOutput.Of(recipe.Decode(Recipe.TestOutput, system, test.With(trees)), references)
        );
    }
}
