using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Treeorder.Files;

/// <summary>
/// The one place where text is decoded. It takes gzip, byte-order marks, UTF-16 and UTF-32, any line
/// ending and a missing last newline; lines come out in NFC, without trailing blanks.
/// </summary>
internal sealed class LineReader : IDisposable
{
    private readonly Stream stream;
    private readonly bool normalize;
    private byte[] bytes = new byte[1 << 16];
    private char[] chars = new char[1 << 10];
    private int start,
        end;
    private bool exhausted;
    private byte terminator;

    /// <summary>Leave normalize off for files that hold paths, which must keep their bytes.</summary>
    public LineReader(string path, bool normalize = true)
        : this(InputFile.Open(path), InputFile.DisplayName(path), normalize) { }

    /// <summary>Reads another program's output. It waits for the first bytes, which tell the encoding.</summary>
    public static LineReader OfPipe(Stream pipe, string name) => new(new PeekableStream(pipe), name, normalize: true);

    private LineReader(PeekableStream source, string name, bool normalize)
    {
        Name = name;
        this.normalize = normalize;
        try
        {
            stream = WideEncoding(source) is { } encoding
                ? Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8)
                : source;
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            source.Dispose();
            throw InputFile.ReadFailure(name, error);
        }
    }

    public string Name { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    public long Line { get; private set; }

    public static LineReader OfText(string text, string name = "text", bool normalize = true) =>
        new(new PeekableStream(new MemoryStream(Encoding.UTF8.GetBytes(text))), name, normalize);

    public static IEnumerable<string> Lines(string path)
    {
        using var reader = new LineReader(path);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    public InputException Error(string cause) => new(Name, Line, cause);

    public string? ReadLine() => TryRead(out ReadOnlySpan<char> line) ? line.ToString() : null;

    /// <summary>The span lasts until the next read.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        line = default;
        if (!TryReadBytes(out ReadOnlySpan<byte> raw))
        {
            return false;
        }
        if (chars.Length < raw.Length)
        {
            chars = new char[Math.Max(raw.Length, 2 * chars.Length)];
        }
        if (
            Utf8.ToUtf16(raw, chars, out int read, out int written, replaceInvalidSequences: false)
            != OperationStatus.Done
        )
        {
            throw Error(
                $"byte {read + 1} (0x{raw[read]:X2}) is not UTF-8; convert the file, as with: iconv -f ENCODING -t UTF-8"
            );
        }
        // Files joined with cat have byte-order marks on later lines too.
        line = chars.AsSpan(0, written).TrimStart('\uFEFF').TrimEnd(" \t\r");
        if (line.Contains('\0'))
        {
            throw Error("a NUL byte: this is not a text file");
        }
        if (normalize && written != raw.Length && Nfc.MayChange(line))
        {
            line = Nfc.Normalize(line.ToString());
        }
        return true;
    }

    public void Dispose() => stream.Dispose();

    private static Encoding? WideEncoding(PeekableStream source)
    {
        ReadOnlySpan<byte> head = source.Peek(2) is [0xFF, 0xFE] or [0, 0] ? source.Peek(4) : source.Peeked;
        return head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, false, true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false, true),
            [0xFF, 0xFE, ..] => new UnicodeEncoding(false, false, true),
            [0xFE, 0xFF, ..] => new UnicodeEncoding(true, false, true),
            // UTF-16 without a mark shows in the zero halves of its spaces and line ends.
            _ when HasWideBlanks(head, zeroAt: 1) => new UnicodeEncoding(bigEndian: false, false, true),
            _ when HasWideBlanks(head, zeroAt: 0) => new UnicodeEncoding(bigEndian: true, false, true),
            _ => null,
        };
    }

    // Most blanks must be wide, or one stray NUL would pass for UTF-16.
    private static bool HasWideBlanks(ReadOnlySpan<byte> head, int zeroAt)
    {
        int wide = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            wide += head[i + zeroAt] == 0 && head[i + 1 - zeroAt] is (byte)' ' or (byte)'\t' or (byte)'\n' ? 1 : 0;
        }
        return head.Count((byte)0) > 1
            && 2 * wide > head.Count((byte)' ') + head.Count((byte)'\t') + head.Count((byte)'\n');
    }

    private bool TryReadBytes(out ReadOnlySpan<byte> line)
    {
        int searched = 0;
        while (true)
        {
            ReadOnlySpan<byte> pending = bytes.AsSpan(start, end - start);
            terminator = terminator == 0 ? FindTerminator(pending) : terminator;
            int length = terminator == 0 ? -1 : pending[searched..].IndexOf(terminator);
            length =
                length >= 0 ? length + searched
                : exhausted ? pending.Length
                : -1;
            if ((length >= 0 ? length : pending.Length) > Limits.LineBytes)
            {
                throw new InputException(
                    Name,
                    Line + 1,
                    $"the line is longer than the limit of {Limits.LineBytes >> 20} MiB"
                );
            }
            if (length >= 0)
            {
                line = pending[..length];
                start += Math.Min(length + 1, pending.Length);
                Line += pending.IsEmpty ? 0 : 1;
                return !pending.IsEmpty;
            }
            searched = terminator == 0 ? 0 : pending.Length;
            Fill();
        }
    }

    // A lone CR ends lines only in a file that has no LF, so that a stray one cannot shift a corpus.
    private byte FindTerminator(ReadOnlySpan<byte> pending) =>
        pending.Contains((byte)'\n') ? (byte)'\n'
        : (exhausted || pending.Length >= 1 << 16) && pending.TrimEnd((byte)'\r').Contains((byte)'\r') ? (byte)'\r'
        : (byte)0;

    private void Fill()
    {
        bytes.AsSpan(start, end - start).CopyTo(bytes);
        (start, end) = (0, end - start);
        if (end == bytes.Length)
        {
            Array.Resize(ref bytes, 2 * end);
        }
        try
        {
            int count = stream.Read(bytes.AsSpan(end));
            end += count;
            exhausted = count == 0;
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(Name, "the file starts as UTF-16 or UTF-32, but is not valid in that encoding");
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw InputFile.ReadFailure(Name, error);
        }
    }
}
