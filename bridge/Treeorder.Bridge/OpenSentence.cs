using System.Runtime.InteropServices;
using Treeorder.Features;

namespace Treeorder.Bridge;

/// <summary>A sentence, with the native memory that the host borrows from it.</summary>
internal sealed unsafe class OpenSentence(Sentence sentence) : IDisposable
{
    private readonly List<nint> names = [];

    // For each name, where it stands in the step being named, if it does.
    private readonly List<int> places = [];
    private SparseValue* values;
    private int capacity;

    public Sentence Sentence { get; } = sentence;

    public SparseValue* Name(ulong* coverage, byte* state, int phrase, out int count)
    {
        List<(int Id, int First, int Second)> fired = Sentence.NameSparse(coverage, state, phrase);
        while (names.Count < Sentence.SparseFeatures.Count)
        {
            names.Add(Marshal.StringToCoTaskMemUTF8(Sentence.SparseFeatures[names.Count].Name));
            places.Add(0);
        }
        if (fired.Count > capacity)
        {
            values = (SparseValue*)NativeMemory.Realloc(values, (nuint)(2L * fired.Count * sizeof(SparseValue)));
            capacity = 2 * fired.Count;
        }
        count = 0;
        foreach ((int id, _, _) in fired)
        {
            if (places[id] >= count || values[places[id]].Id != id)
            {
                SparseFeature feature = Sentence.SparseFeatures[id];
                values[places[id] = count++] = new SparseValue
                {
                    Name = (byte*)names[id],
                    Id = (uint)id,
                    Feature = (uint)feature.Feature,
                    Weight = feature.Weight,
                };
            }
            values[places[id]].Value++;
        }
        return values;
    }

    public void Dispose()
    {
        names.ForEach(Marshal.FreeCoTaskMem);
        NativeMemory.Free(values);
    }
}
