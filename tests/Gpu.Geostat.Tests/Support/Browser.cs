using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Gpu.Geostat.Tests.Support;

/// <summary>One tab of a headless Chromium, driven through its DevTools protocol on the loopback interface.</summary>
internal sealed class Browser : IDisposable
{
    private const string Listening = "DevTools listening on ";

    /// <summary>Without these it would ask its makers' servers for updates.</summary>
    private static readonly string[] Offline =
    [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(3));
    private readonly ClientWebSocket _socket = new();
    private readonly Process _process;
    private readonly string? _session;
    private int _calls;

    /// <summary>Starts it with a new profile in a folder.</summary>
    public Browser(string profile)
    {
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        string[] arguments =
        [
            .. Offline,
            .. asRoot,
            $"--user-data-dir={profile}",
            "--remote-debugging-port=0",
            "about:blank",
        ];
        _process = Process.Start(
            new ProcessStartInfo(Needs.Program("chromium"), arguments) { RedirectStandardError = true }
        )!;

        string line = "";
        while (!line.StartsWith(Listening, StringComparison.Ordinal))
            line = _process.StandardError.ReadLine() ?? throw new IOException("Chromium ended as it started.");
        _ = _process.StandardError.ReadToEndAsync();
        _socket.Options.Proxy = null;
        _socket.ConnectAsync(new Uri(line[Listening.Length..]), _patience.Token).Wait();

        string tab = $"{Call("Target.createTarget", new() { ["url"] = "about:blank" })["targetId"]}";
        _session = $"{Call("Target.attachToTarget", new() { ["targetId"] = tab, ["flatten"] = true })["sessionId"]}";
        Array.ForEach(["Page", "Network", "Log", "Runtime"], domain => Call($"{domain}.enable"));
    }

    /// <summary>The addresses that were asked for, but for data that a page holds itself.</summary>
    public IEnumerable<string> Requests =>
        Events
            .Where(each => $"{each["method"]}" == "Network.requestWillBeSent")
            .Select(each => $"{each["params"]!["request"]!["url"]}")
            .Where(url => !url.StartsWith("data:", StringComparison.Ordinal));

    /// <summary>Messages on the console, errors of scripts, dialogs, and loads that failed.</summary>
    public IEnumerable<string> Complaints =>
        Events
            .Where(each =>
                $"{each["method"]}"
                    is "Log.entryAdded"
                        or "Runtime.exceptionThrown"
                        or "Runtime.consoleAPICalled"
                        or "Network.loadingFailed"
                        or "Page.javascriptDialogOpening"
            )
            .Select(each => each.ToJsonString());

    private List<JsonNode> Events { get; } = [];

    public void Open(Uri page)
    {
        Events.Clear();
        Call("Page.navigate", new() { ["url"] = page.AbsoluteUri });
        while (!Events.Exists(each => $"{each["method"]}" == "Page.loadEventFired"))
            Events.Add(Receive());
    }

    public void Resize(int width) =>
        Call(
            "Emulation.setDeviceMetricsOverride",
            new()
            {
                ["width"] = width,
                ["height"] = 800,
                ["deviceScaleFactor"] = 1,
                ["mobile"] = false,
            }
        );

    public double Number(string expression) =>
        (double)Call("Runtime.evaluate", new() { ["expression"] = expression })["result"]!["value"]!;

    public JsonNode Call(string method, JsonObject? parameters = null)
    {
        _calls++;
        var call = new JsonObject
        {
            ["id"] = _calls,
            ["method"] = method,
            ["params"] = parameters ?? [],
        };
        if (_session is not null)
            call["sessionId"] = _session;
        byte[] bytes = Encoding.UTF8.GetBytes(call.ToJsonString());
        _socket
            .SendAsync(new ArraySegment<byte>(bytes), WebSocketMessageType.Text, endOfMessage: true, _patience.Token)
            .Wait();

        JsonNode message = Receive();
        for (; (int?)message["id"] != _calls; message = Receive())
            Events.Add(message);
        return message["result"] ?? throw new IOException(message.ToJsonString());
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
        _socket.Dispose();
        _patience.Dispose();
    }

    private JsonNode Receive()
    {
        using var message = new MemoryStream();
        var part = new ArraySegment<byte>(new byte[1 << 16]);
        WebSocketReceiveResult received;
        do
        {
            received = _socket.ReceiveAsync(part, _patience.Token).Result;
            message.Write(part[..received.Count]);
        } while (!received.EndOfMessage);
        return JsonNode.Parse(message.ToArray())!;
    }
}
