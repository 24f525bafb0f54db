namespace Treeorder.Features.Contract;

/// <summary>A scorer that can also say where a hypothesis should go on.</summary>
internal unsafe interface IGuide
{
    /// <summary>The few words worth translating next, best first. The result lasts until the next call. It must not allocate.</summary>
    /// <param name="coverage">The hypothesis' words.</param>
    /// <param name="state">That of all features.</param>
    /// <param name="allowed">The words to choose from, or null for all.</param>
    ReadOnlySpan<int> NextWords(ulong* coverage, byte* state, ulong* allowed);
}
