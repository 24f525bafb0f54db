namespace Treeorder.Tests;

public class PipelineTests
{
    [Fact]
    public void Results_keep_their_order() =>
        Assert.Equal(
            Enumerable.Range(0, 5000).Select(item => 2 * item),
            Pipeline.Map(Enumerable.Range(0, 5000), 4, item => 2 * item)
        );

    [Fact]
    public void It_reads_only_a_little_ahead()
    {
        int read = 0;
        foreach (int item in Pipeline.Map(Enumerable.Range(0, 20_000).Select(item => read = item), 2, item => item))
        {
            Assert.InRange(read - item, 0, 1000);
        }
    }

    [Fact]
    public void An_answer_is_flushed_before_the_next_question_comes()
    {
        using var flushed = new SemaphoreSlim(0);
        List<int> answers = [];
        IEnumerable<int> Questions()
        {
            yield return 1;
            yield return flushed.Wait(TimeSpan.FromMinutes(1)) ? 2 : -1;
        }
        foreach (
            int answer in Pipeline.Map(
                Questions(),
                2,
                item => item,
                () => _ = answers.Count > 0 ? flushed.Release() : 0
            )
        )
        {
            answers.Add(answer);
        }
        Assert.Equal([1, 2], answers);
    }

    [Fact]
    public void A_fault_in_the_input_comes_after_the_results_before_it()
    {
        List<int> results = [];
        IEnumerable<int> items = Enumerable
            .Range(0, 1000)
            .Select(item => item < 700 ? item : throw new InputException("file", "broken"));
        Assert.Throws<InputException>(() => results.AddRange(Pipeline.Map(items, 2, item => item)));
        Assert.Equal(Enumerable.Range(0, 700), results);
    }
}
