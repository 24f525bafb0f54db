using System.Collections.Concurrent;
using Treeorder.Preordering;
using Treeorder.Tagging;
using Treeorder.Tests.Preordering;
using Treeorder.Training;

namespace Treeorder.Tests;

public sealed class MeterTests : IDisposable
{
    // Meters are global, and other tests run at the same time.
    private readonly AsyncLocal<bool> isOurs = new();
    private readonly ConcurrentQueue<Meter> ended = [];
    private readonly Scratch scratch = new();

    public void Dispose()
    {
        Meter.Ended -= Record;
        scratch.Dispose();
    }

    [Fact]
    public void A_sort_is_not_counted_as_part_of_the_pass_that_follows_it()
    {
        using var sorter = new ExternalSorter(1 << 20, scratch.Root);
        sorter.Add("record"u8);
        Watch();

        sorter.Feed("counting", _ => Assert.Equal("sorting before counting", Assert.Single(ended).Task));

        Assert.Equal([0, 1], ended.Select(meter => meter.Total));
    }

    [Fact]
    public void The_taggers_two_sets_of_word_classes_fill_one_meter()
    {
        string source = scratch.Write("source", string.Concat(Enumerable.Repeat("a b c\nc a\n", 20)));
        string links = scratch.Write("links", string.Concat(Enumerable.Repeat("0-0 1-2 2-1\n0-1 1-0\n", 20)));
        Watch();

        TaggerTrainer.Train(new TaggerJob(source, links, scratch["model"]));

        Meter classes = Assert.Single(ended, meter => meter.Task == "finding word classes");
        Assert.Equal(classes.Total, classes.Done);
    }

    [Fact]
    public void The_meters_of_each_fold_have_names_of_their_own()
    {
        Watch();

        Preorderers.OrderInFolds(
            "rules",
            Sentences.HeadFinal(20, seed: 1),
            2,
            Sentences.Settings,
            new SearchSettings()
        );

        Assert.Equal(
            ["counting rules (fold 1 of 2)", "counting rules (fold 2 of 2)", "ordering folds"],
            ended.Select(meter => meter.Task).Order(StringComparer.Ordinal)
        );
    }

    private void Watch()
    {
        isOurs.Value = true;
        Meter.Ended += Record;
    }

    private void Record(Meter meter)
    {
        if (isOurs.Value)
        {
            ended.Enqueue(meter);
        }
    }
}
