using Gpu.Geostat.IO.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Gpu.Geostat.IO.Gis;

/// <summary>An open SQLite file.</summary>
internal sealed class Database : IDisposable
{
    private readonly SqliteConnection _connection;

    private Database(string source, SqliteOpenMode mode)
    {
        // A pool would keep the file open after we are done with it.
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = mode,
            Pooling = false,
        };
        _connection = new SqliteConnection(settings.ToString());
        _connection.Open();
    }

    /// <summary>Opens a file to read it, leaving nothing beside it.</summary>
    public static Database ToRead(string path)
    {
        // While a GIS has the file open, its latest changes are in a log beside it. Otherwise SQLite must not start
        // one.
        string real = FileIdentity.RealPath(path);
        string escaped = string.Join('/', real.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        string source = File.Exists(real + "-wal") ? real : $"file:///{escaped.TrimStart('/')}?immutable=1";
        var database = new Database(source, SqliteOpenMode.ReadOnly);
        database.LimitWork(new FileInfo(real).Length);
        return database;
    }

    /// <summary>Opens an empty file to fill it. It is thrown away on failure, so it needs no journal.</summary>
    public static Database ToWrite(string path)
    {
        var database = new Database(path, SqliteOpenMode.ReadWrite);
        database.Execute("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
        return database;
    }

    /// <summary>A name of a table or a column, as it may stand in a statement.</summary>
    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>A statement whose values are named $0, $1 and so on.</summary>
    public SqliteCommand Prepare(string statement, params object[] values)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = statement;
        foreach ((int index, object value) in values.Index())
            command.Parameters.AddWithValue(Invariant($"${index}"), value);
        return command;
    }

    public void Execute(string statement, params object[] values)
    {
        using SqliteCommand command = Prepare(statement, values);
        command.ExecuteNonQuery();
    }

    /// <summary>Each row by the names of its columns. SQLite's NULL is null.</summary>
    public IEnumerable<Dictionary<string, object?>> Query(string statement, params object[] values)
    {
        using SqliteCommand command = Prepare(statement, values);
        using SqliteDataReader reader = command.ExecuteReader();
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        while (reader.Read())
        {
            var row = new Dictionary<string, object?>(names.Length, StringComparer.OrdinalIgnoreCase);
            for (int column = 0; column < names.Length; column++)
                row[names[column]] = reader.IsDBNull(column) ? null : reader.GetValue(column);
            yield return row;
        }
    }

    public void Dispose() => _connection.Dispose();

    /// <summary>
    /// A layer may be a view, which could compute for ever. Reading a table takes under a step for each byte.
    /// </summary>
    private void LimitWork(long fileLength)
    {
        const int StepsPerCall = 1000;
        const long StepsPerByte = 20;
        const long StepsForAnyFile = 5_000_000;
        long stepsLeft = StepsForAnyFile + StepsPerByte * fileLength;
        int Interrupts(object state)
        {
            stepsLeft -= StepsPerCall;
            return stepsLeft < 0 ? 1 : 0;
        }

        raw.sqlite3_progress_handler(_connection.Handle, StepsPerCall, Interrupts, null);
    }
}
