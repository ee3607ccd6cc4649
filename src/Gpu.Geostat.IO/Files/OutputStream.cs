namespace Gpu.Geostat.IO.Files;

/// <summary>A stream whose failures to write name the user's file, whichever library does the writing.</summary>
internal sealed class OutputStream(Stream inner, string path) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception error) when (WriteFailure.IsSuch(error))
        {
            throw WriteFailure.Later(path, error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => WriteFailure.Translate(path, inner.Flush);

    public override void SetLength(long value) => WriteFailure.Translate(path, () => inner.SetLength(value));

    public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);
}
