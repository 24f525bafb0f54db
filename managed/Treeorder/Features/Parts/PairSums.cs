using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Treeorder.Features.Contract;

namespace Treeorder.Features.Parts;

/// <summary>
/// Scores every pair of words once, when the first of the two is covered. A phrase keeps one row, summed over
/// its words, so that a step is one masked vector sum.
/// </summary>
/// <param name="words">The sentence's length.</param>
/// <param name="first">At [a * words + b], the score of translating a before b.</param>
internal sealed unsafe class PairSums(int words, float[] first)
{
    private const int Lanes = 8;

    private readonly int stride = (words + Lanes - 1) / Lanes * Lanes;
    private readonly Dictionary<(int, int), int> rowOfSpan = [];
    private readonly List<(int Row, float Inside)> phrases = [];
    private readonly List<float> rows = [];

    /// <param name="phrase">The next phrase.</param>
    /// <param name="swaps">Whether it swaps two of its words, the left one given first.</param>
    public void AddPhrase(Phrase phrase, Func<int, int, bool> swaps)
    {
        if (!rowOfSpan.TryGetValue((phrase.Start, phrase.End), out int row))
        {
            rowOfSpan[(phrase.Start, phrase.End)] = row = rows.Count;
            CollectionsMarshal.SetCount(rows, row + stride);
            CollectionsMarshal.AsSpan(rows)[row..].Clear();
            Span<float> sum = CollectionsMarshal.AsSpan(rows).Slice(row, words);
            for (int word = phrase.Start; word <= phrase.End; word++)
            {
                TensorPrimitives.Add(sum, first.AsSpan(word * words, words), sum);
            }
        }
        float inside = 0;
        for (int left = phrase.Start; left < phrase.End; left++)
        {
            for (int right = left + 1; right <= phrase.End; right++)
            {
                inside += swaps(left, right) ? first[(right * words) + left] : first[(left * words) + right];
            }
        }
        phrases.Add((row, inside));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Score(in Step step)
    {
        (int start, float inside) = phrases[step.Phrase.Id];
        ref float row = ref CollectionsMarshal.AsSpan(rows)[start];
        Vector256<int> laneBits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        Vector256<float> sum = default;
        byte* covered = (byte*)step.After;
        for (nuint word = 0; word < (nuint)stride; word += Lanes)
        {
            Vector256<int> uncovered = Vector256.Equals(
                Vector256.Create((int)*covered++) & laneBits,
                Vector256<int>.Zero
            );
            sum += Vector256.LoadUnsafe(ref row, word) & uncovered.AsSingle();
        }
        return inside + Vector256.Sum(sum);
    }
}
