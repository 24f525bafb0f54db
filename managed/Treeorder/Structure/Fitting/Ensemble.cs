using System.Numerics;
using System.Numerics.Tensors;
using Treeorder.Corpus;
using Treeorder.Files;
using Treeorder.Structure.Network;

namespace Treeorder.Structure.Fitting;

/// <summary>
/// The networks of a model, learning from the same batches. A batch's sentences run at once against fixed weights,
/// and then each part of the weights sums their gradients in the batch's order. So threads change no result.
/// </summary>
internal sealed class Ensemble
{
    public const int BatchSize = 16;

    // The mean of two networks beats either, and each further one costs the decoder as much again.
    private const int Size = 2;

    // Each shard reads all gradients to find its own, so more would gain little.
    private const int MostShards = 4;

    // About half of a long sentence's pairs have a smaller gradient, and are sampled.
    private const float SmallGradient = 0.1f;

    private readonly Vocabulary vocabulary;
    private readonly float dropout;
    private readonly ulong seed;
    private readonly ParallelOptions parallel;
    private readonly Member[] members;
    private readonly (int Member, WeightPart Part)[] parts;
    private readonly Desk[] desks;

    public Ensemble(Vocabulary vocabulary, Objective objective, float dropout, int seed, int threads)
    {
        this.vocabulary = vocabulary;
        this.dropout = dropout;
        this.seed = (ulong)seed;
        parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        int shards = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(threads / (2 * Size), 1, MostShards));
        members = [.. Enumerable.Range(0, Size).Select(member => new Member(vocabulary, SeedOf(member), shards))];
        // The members' parts alternate, so that the slow ones of both start first.
        parts =
        [
            .. members
                .SelectMany((member, index) => member.Parts().Select((part, rank) => (index, part, rank)))
                .OrderBy(item => item.rank)
                .Select(item => (item.index, item.part)),
        ];
        desks = [.. Enumerable.Range(0, BatchSize).Select(_ => new Desk(objective))];
    }

    /// <summary>The weights that were last worth keeping.</summary>
    public Parameters<Half>[] Kept => Array.ConvertAll(members, member => member.Kept);

    /// <summary>Takes one step, and returns the batch's loss: the mean of the networks', with features dropped.</summary>
    public double Learn(PackedSentence[] batch, Pace pace)
    {
        ForEach(batch.Length, slot =>
        {
            Desk desk = desks[slot];
            desk.Lay(batch[slot].Unpack(), vocabulary);
            desk.Value = 0;
            for (int member = 0; member < Size; member++)
            {
                ulong salt = Hashing.Mix(Hashing.Mix(seed + 1, (ulong)pace.Step), (ulong)((slot * Size) + member));
                Backward pass = desk.Passes[member];
                pass.Input.CopyThinned(desk.Input, dropout, salt);
                desk.Value += pass.Run(members[member], desk.Lesson, SmallGradient, salt) / Size;
            }
        });
        ForEach(parts.Length, index =>
        {
            (int member, WeightPart part) = parts[index];
            foreach (Desk desk in desks.AsSpan(0, batch.Length))
            {
                part.Gather(desk.Passes[member]);
            }
            part.Step(pace);
        });
        return desks.Take(batch.Length).Sum(desk => desk.Value);
    }

    /// <summary>Scores the model as it would be saved, and keeps its weights if the judge says so.</summary>
    public Marks Examine(PackedSentence[] sentences, Func<Marks, bool> worthKeeping)
    {
        // In use no feature is dropped, so each must count for less.
        ForEach(Size, member => members[member].ScaleVectors(1 - dropout));
        List<double> losses = [];
        CrossingCounts crossings = default;
        foreach (PackedSentence[] batch in sentences.Chunk(BatchSize))
        {
            ForEach(batch.Length, slot => Examine(batch[slot].Unpack(), desks[slot]));
            foreach (Desk desk in desks.AsSpan(0, batch.Length))
            {
                losses.Add(desk.Value);
                crossings = crossings.Plus(desk.Crossings);
            }
        }
        var marks = new Marks([.. losses], sentences.Sum(sentence => sentence.Words), crossings);
        if (worthKeeping(marks))
        {
            ForEach(Size, member => members[member].Keep());
        }
        ForEach(Size, member => members[member].ScaleVectors(1 / (1 - dropout)));
        return marks;
    }

    private void Examine(AlignedTree sentence, Desk desk)
    {
        desk.Lay(sentence, vocabulary);
        float[] mean = new float[desk.Input.Pairs * Shape.Outputs];
        for (int member = 0; member < Size; member++)
        {
            Activations layers = desk.Passes[member].Layers;
            layers.Forward(members[member].Weights, desk.Input);
            TensorPrimitives.MultiplyAdd(layers.Outputs.AsSpan(0, mean.Length), 1f / Size, mean, mean);
        }
        desk.Value = desk.Loss.Of(desk.Lesson, mean);
        desk.Crossings = desk.Lesson.Judge(mean);
    }

    /// <summary>Hands the jobs out one by one and in order, since they differ much in size.</summary>
    private void ForEach(int jobs, Action<int> work)
    {
        int taken = -1;
        Parallel.For(0, Math.Min(jobs, parallel.MaxDegreeOfParallelism), parallel, _ =>
        {
            for (int job = Interlocked.Increment(ref taken); job < jobs; job = Interlocked.Increment(ref taken))
            {
                work(job);
            }
        });
    }

    private int SeedOf(int member) => (int)(Hashing.Mix(seed, (ulong)member) >> 33);

    /// <summary>The room for one sentence of a batch. The networks share its features and its lesson.</summary>
    private sealed class Desk(Objective objective)
    {
        public Encoding Input { get; } = new();
        public Lesson Lesson { get; } = new();
        public Loss Loss { get; } = new(objective);
        public Backward[] Passes { get; } = [.. Enumerable.Range(0, Size).Select(_ => new Backward(objective))];
        public double Value { get; set; }
        public CrossingCounts Crossings { get; set; }

        public void Lay(AlignedTree sentence, Vocabulary vocabulary)
        {
            Input.Fill(sentence.Tree, vocabulary);
            Lesson.Fill(sentence);
        }
    }
}
