using System.Text;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.Tests.IO.Fuzzing;

/// <summary>
/// Damages a valid file as disks, editors and careless programs do, and aims at its sizes and counts.
/// </summary>
internal sealed partial class Mutator(int seed)
{
    private static readonly string[] Numbers =
    [
        .. "0 -0 -1 1 2 3 0.5 255 65536 23000 2147483647 2147483648 -2147483648 4294967295 9223372036854775807".Split(
            ' '
        ),
        .. "1e-320 1e-30 1e15 1e30 1e308 -1e308 1e999 NaN Infinity null 1,234 99999999999999999999999".Split(' '),
    ];
    private static readonly string[] Tokens =
    [
        .. "\" ' , ; : = + - # % ( ) [ ] { } < > & \\ / . e x y z true null [] {} \"\" \\ud800 \uFFFE ñ".Split(' '),
        " ",
        "\t",
        "\n",
        "\r",
        "\0",
    ];
    private static readonly long[] Words =
    [
        0,
        1,
        2,
        3,
        4,
        5,
        7,
        8,
        16,
        64,
        255,
        256,
        23000,
        32767,
        65535,
        1 << 24,
        int.MaxValue,
        -1,
    ];

    private readonly Random _random = new(seed);

    public byte[] Damage(byte[] valid)
    {
        List<byte> bytes = [.. valid];
        int changes = 1 + _random.Next(2) * _random.Next(5);
        for (int change = 0; change < changes && bytes.Count > 0; change++)
            Change(bytes);
        return [.. bytes];
    }

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[A-Za-z_]+")]
    private static partial Regex Word();

    private void Change(List<byte> bytes)
    {
        // Headers come first, and matter most.
        const int HeaderLength = 400;
        int at = _random.Next(_random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, HeaderLength));
        int length = Math.Min(bytes.Count - at, 1 + _random.Next(40));
        switch (_random.Next(10))
        {
            case 0:
                bytes[at] ^= (byte)(1 << _random.Next(8));
                break;
            case 1:
                bytes.RemoveRange(at, _random.Next(4) == 0 ? bytes.Count - at : length);
                break;
            case 2:
                bytes.InsertRange(_random.Next(bytes.Count), bytes.GetRange(at, length));
                break;
            case 3:
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Pick(Tokens)));
                break;
            case 4:
                Repeat(bytes, at, Math.Min(length, 1 + _random.Next(8)));
                break;
            case 5 or 6:
                OverwriteWord(bytes, at - at % 2);
                break;
            case 7 or 8:
                ReplaceNext(bytes, at, Number(), _ => Pick(Numbers));
                break;
            default:
                ReplaceNext(bytes, at, Word(), text => Pick([.. Word().Matches(text).Select(match => match.Value)]));
                break;
        }
    }

    /// <summary>This makes deep nesting, long lines and wide rows.</summary>
    private void Repeat(List<byte> bytes, int at, int length)
    {
        List<byte> piece = bytes.GetRange(at, length);
        bytes.InsertRange(at, Enumerable.Repeat(piece, Pick([3, 100, 5000])).SelectMany(copy => copy));
    }

    private void OverwriteWord(List<byte> bytes, int at)
    {
        byte[] word = BitConverter.GetBytes(Pick(Words))[..Pick([2, 2, 4, 8])];
        if (_random.Next(4) == 0)
            Array.Reverse(word);
        for (int i = 0; i < word.Length && at + i < bytes.Count; i++)
            bytes[at + i] = word[i];
    }

    private static void ReplaceNext(List<byte> bytes, int at, Regex pattern, Func<string, string> replacementIn)
    {
        string text = Encoding.Latin1.GetString([.. bytes]);
        if (pattern.Match(text, at) is not { Success: true } match)
            return;
        bytes.RemoveRange(match.Index, match.Length);
        bytes.InsertRange(match.Index, Encoding.UTF8.GetBytes(replacementIn(text)));
    }

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
