using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Lines with any kind of line end, refusing one that is too long before it fills the memory.</summary>
internal sealed class LineReader(TextReader text, string name)
{
    /// <summary>Room for the widest table, with 256 characters in each cell.</summary>
    public const int LongestLine = 1 << 22;

    /// <summary>A byte-order mark inside a file, and DOS's end mark, are left over from joining files.</summary>
    private const string StrayMarks = "\uFEFF\u001A";

    /// <summary>The characters from the start up to the end have been read but not returned.</summary>
    private char[] _buffer = new char[InputFile.BufferSize];
    private int _start;
    private int _end;

    /// <summary>Whether the last line ended with a return, so that a line feed after it ends no further line.</summary>
    private bool _isAfterReturn;

    /// <summary>The number of the last line read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        int length = LengthOfNextLine();
        line = _buffer.AsSpan(_start, length).Trim(StrayMarks);
        Number++;

        _start += length;
        bool hasLineEnd = _start < _end;
        _isAfterReturn = hasLineEnd && _buffer[_start] == '\r';
        if (hasLineEnd)
            _start++;
        return hasLineEnd || length > 0;
    }

    /// <summary>Reads on until the buffer holds a line end, or the text is over.</summary>
    private int LengthOfNextLine()
    {
        int searched = 0;
        while (true)
        {
            SkipFeedAfterReturn();
            int lineEnd = _buffer.AsSpan((_start + searched).._end).IndexOfAny('\n', '\r');
            if (lineEnd >= 0)
                return searched + lineEnd;
            searched = _end - _start;
            if (!Refill())
                return searched;
        }
    }

    private void SkipFeedAfterReturn()
    {
        if (!_isAfterReturn || _start == _end)
            return;
        _isAfterReturn = false;
        if (_buffer[_start] == '\n')
            _start++;
    }

    /// <summary>Moves what is left to the front, and reads more after it. False at the end of the text.</summary>
    private bool Refill()
    {
        int left = _end - _start;
        if (left >= LongestLine)
        {
            throw InvalidInputException.Because(
                $"{name}, row {Number + 1}: the line is longer than the limit of {LongestLine:N0} characters. "
                    + $"Is this a table?"
            );
        }

        Array.Copy(_buffer, _start, _buffer, 0, left);
        if (left == _buffer.Length)
            Array.Resize(ref _buffer, 2 * _buffer.Length);

        int count = text.Read(_buffer.AsSpan(left));
        if (_buffer.AsSpan(left, count).Contains('\0'))
            throw new InvalidInputException($"{name} is not text. Save the table as CSV or .xlsx.");
        _start = 0;
        _end = left + count;
        return count > 0;
    }
}
