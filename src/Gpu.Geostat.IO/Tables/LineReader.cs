namespace Gpu.Geostat.IO.Tables;

/// <summary>Lines with any kind of line end, refusing one that is too long before it fills the memory.</summary>
internal sealed class LineReader(TextReader text, string name)
{
    public const int LongestLine = 1 << 22;

    private char[] _buffer = new char[1 << 16];
    private int _start, _end;
    private bool _afterReturn;

    /// <summary>The number of the last line read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>The line is valid until the next call.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        for (int searched = 0; ;)
        {
            if (_afterReturn && _start < _end)
                (_start, _afterReturn) = (_start + (_buffer[_start] == '\n' ? 1 : 0), false);
            int length = _buffer.AsSpan(_start + searched, _end - _start - searched).IndexOfAny('\n', '\r');
            if (length < 0)
            {
                searched = _end - _start;
                if (Refill())
                    continue;
            }
            // A byte-order mark inside a file, and DOS's end mark, are left over from joining files.
            line = _buffer.AsSpan(_start, searched + Math.Max(0, length)).Trim("\uFEFF\u001A");
            (_afterReturn, _start) = length < 0 ? (false, _end) : (_buffer[_start + searched + length] == '\r', _start + searched + length + 1);
            Number++;
            return length >= 0 || searched > 0;
        }
    }

    private bool Refill()
    {
        if (_end - _start >= LongestLine)
            throw new InvalidInputException(Invariant($"{name}, row {Number + 1}: the line is longer than the limit of {LongestLine:N0} characters. Is this a table?"));
        Array.Copy(_buffer, _start, _buffer, 0, _end -= _start);
        _start = 0;
        if (_end == _buffer.Length)
            Array.Resize(ref _buffer, 2 * _buffer.Length);
        int count = text.Read(_buffer.AsSpan(_end));
        if (_buffer.AsSpan(_end, count).Contains('\0'))
            throw new InvalidInputException($"{name} is not text. Save the table as CSV or .xlsx.");
        _end += count;
        return count > 0;
    }
}
