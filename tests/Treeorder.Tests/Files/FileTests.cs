using System.IO.Compression;
using System.Text;
using Treeorder.Files;

namespace Treeorder.Tests.Files;

public sealed class FileTests : IDisposable
{
    private const string Clean = "café 한글\n\nb c\n";

    private static readonly Dictionary<string, byte[]> SavedForms = new()
    {
        ["byte-order mark"] = Encoding.UTF8.GetBytes("\uFEFF" + Clean),
        ["CRLF"] = Encoding.UTF8.GetBytes(Clean.Replace("\n", "\r\n")),
        ["CR"] = Encoding.UTF8.GetBytes(Clean.Replace('\n', '\r')),
        ["trailing blanks"] = Encoding.UTF8.GetBytes(Clean.Replace("\n", " \t\n")),
        ["no last newline"] = Encoding.UTF8.GetBytes(Clean.TrimEnd()),
        ["NFD"] = Encoding.UTF8.GetBytes("cafe\u0301 \u1112\u1161\u11AB\u1100\u1173\u11AF\n\nb c\n"),
        ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean),
        ["UTF-16BE, unmarked"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["UTF-32"] = Encoding.UTF32.GetBytes("\uFEFF" + Clean),
        ["gzip"] = Gzip(Clean),
        ["joined gzip"] = [.. Gzip(Clean[..3]), .. Gzip(Clean[3..])],
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string> Forms => [.. SavedForms.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Forms))]
    public void EverySavedFormGivesTheCleanLines(string form) =>
        Assert.Equal(["café 한글", "", "b c"], LineReader.Lines(scratch.Write("text", SavedForms[form])));

    [Fact]
    public void WhatIsAmbiguousOrDamagedIsNamed()
    {
        string Refusal(byte[] bytes) =>
            Assert.Throws<InputException>(() => LineReader.Lines(scratch.Write("text", bytes)).Count()).Message;
        Assert.Contains("text:2: byte 4 (0xE9) is not UTF-8", Refusal(Encoding.Latin1.GetBytes("a\ncafé\n")));
        Assert.Contains("text:1: a NUL byte", Refusal("a \0b c d\n"u8.ToArray()));
        Assert.Contains("cut short", Refusal(Gzip(Clean)[..^9]));
        Assert.Contains("limit of 16 MiB", Refusal(Encoding.UTF8.GetBytes(new string('a', Limits.LineBytes + 1))));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNoOther()
    {
        string path = scratch.Write("result", "old");
        Assert.Throws<InputException>(() => OutputFile.WriteText(path, writer =>
            {
                writer.Write(new string('x', 1 << 18));
                throw new IOException("No space left on device");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    private static byte[] Gzip(string text)
    {
        using var buffer = new MemoryStream();
        using (var zipped = new GZipStream(buffer, CompressionMode.Compress))
        {
            zipped.Write(Encoding.UTF8.GetBytes(text));
        }
        return buffer.ToArray();
    }
}
