namespace Treeorder.Bridge;

// The types of treeorder.h. A test parses the header and compares every size, offset and signature with these.
#pragma warning disable CS0649 // The host assigns the fields of its inputs.

internal enum Status
{
    Ok,
    BadInput,
    InvalidArgument,
    InternalError,
}

internal struct FeatureInfo
{
    public uint StructSize,
        DenseCount,
        HasSparse,
        NamesSparse;
}

internal unsafe struct ModelConfig
{
    public uint StructSize,
        AbiVersion;
    public byte** Features;
    public nuint FeatureCount;
    public byte** WeightNames;
    public float* WeightValues;
    public nuint WeightCount;
    public byte* FallbackDirectory;
}

internal unsafe struct Input
{
    public uint StructSize;
    public byte** Words;
    public nuint WordCount;
    public long Line;
    public byte* Tree;
}

internal struct SentenceInfo
{
    public uint StructSize,
        StateSize,
        ScoreCount,
        CoverageWords,
        Skipped;
}

internal unsafe struct SparseValue
{
    public byte* Name;
    public uint Id,
        Feature;
    public float Value,
        Weight;
}
