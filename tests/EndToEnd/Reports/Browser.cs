using System.Net.WebSockets;
using System.Text.Json;
using SplitLsq.EndToEnd.Harness;

namespace SplitLsq.EndToEnd.Reports;

/// <summary>One tab of a headless Chromium, driven through its DevTools protocol.</summary>
public sealed class Browser : IDisposable
{
    private readonly Sandbox profile = new();
    private readonly ClientWebSocket socket = new();
    private readonly List<string> problems = [];
    private readonly Job chromium;
    private readonly string? session;
    private string address = "";
    private bool loaded;
    private int calls;

    public Browser()
    {
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        chromium = profile.Start("chromium", [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--window-size=1280,1200", "--remote-debugging-port=0", $"--user-data-dir={profile.Folder}", .. asRoot, "about:blank"]);
        string[] endpoint = [];
        string announcement = profile.PathOf("DevToolsActivePort");
        chromium.WaitUntil(() => File.Exists(announcement) && (endpoint = File.ReadAllLines(announcement)).Length == 2);
        socket.Options.Proxy = null;
        Await(socket.ConnectAsync(new Uri($"ws://127.0.0.1:{endpoint[0]}{endpoint[1]}"), CancellationToken.None));

        var targetId = Call("Target.createTarget", new { url = "about:blank" }).GetProperty("targetId");
        session = Call("Target.attachToTarget", new { targetId, flatten = true }).GetProperty("sessionId").GetString();
        foreach (string domain in new[] { "Page", "Runtime", "Log", "Network" }) Call($"{domain}.enable", new { });
    }

    /// <summary>All that the open page has thrown, written to the console, or asked the network for.</summary>
    public IReadOnlyList<string> Problems
    {
        get
        {
            Evaluate("new Promise(requestAnimationFrame)");
            return problems;
        }
    }

    public void Open(string path)
    {
        Evaluate("0");
        (address, loaded) = (new Uri(path).AbsoluteUri, false);
        problems.Clear();
        Call("Page.navigate", new { url = address });
        while (!loaded) Receive();
    }

    public JsonElement Evaluate(string expression)
    {
        var reply = Call("Runtime.evaluate", new { expression, returnByValue = true, awaitPromise = true });
        if (reply.TryGetProperty("exceptionDetails", out var details)) Assert.Fail($"{expression}: {details}");
        return reply.GetProperty("result").TryGetProperty("value", out var value) ? value : default;
    }

    public string[] Texts(string selector) =>
        Evaluate($"[...document.querySelectorAll('{selector}')].map(element => element.textContent)").Deserialize<string[]>()!;

    /// <summary>Focuses an element and presses a key on it.</summary>
    public void Press(string selector, string key, int code)
    {
        Evaluate($"document.querySelector('{selector}').focus()");
        foreach (string type in new[] { "rawKeyDown", "keyUp" }) Call("Input.dispatchKeyEvent", new { type, key, windowsVirtualKeyCode = code });
    }

    /// <summary>Moves the pointer to the middle of an element, and from there drags it to the right.</summary>
    public void Point(string selector, int drag = 0)
    {
        Evaluate($"document.querySelector('{selector}').scrollIntoView({{ block: 'nearest' }})");
        var box = Evaluate($"document.querySelector('{selector}').getBoundingClientRect().toJSON()");
        double Middle(string low, string high) => (box.GetProperty(low).GetDouble() + box.GetProperty(high).GetDouble()) / 2;
        void Mouse(string type, int dx, string button) =>
            Call("Input.dispatchMouseEvent", new { type, x = Middle("left", "right") + dx, y = Middle("top", "bottom"), button, clickCount = 1 });

        Mouse("mouseMoved", 0, "none");
        if (drag == 0) return;
        Mouse("mousePressed", 0, "left");
        Mouse("mouseMoved", drag, "left");
        Mouse("mouseReleased", drag, "left");
    }

    public void Dispose()
    {
        // Left to close itself, it has stopped writing to its profile before that is removed.
        Send("Browser.close", new { }, null);
        chromium.Wait();
        socket.Dispose();
        chromium.Dispose();
        profile.Dispose();
    }

    private void Await(Task task) => Assert.True(task.Wait(profile.TimeLimit), "Chromium does not answer.");

    private void Send(string method, object arguments, string? sessionId)
    {
        var message = new Dictionary<string, object> { ["id"] = ++calls, ["method"] = method, ["params"] = arguments };
        if (sessionId is not null) message["sessionId"] = sessionId;
        Await(socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(message), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None));
    }

    private JsonElement Call(string method, object arguments)
    {
        Send(method, arguments, session);
        while (true)
        {
            var message = Receive();
            if (!message.TryGetProperty("id", out _)) continue;
            Assert.True(message.TryGetProperty("result", out var result), $"{method}: {message}");
            return result;
        }
    }

    private JsonElement Receive()
    {
        using var text = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (bool whole = false; !whole;)
        {
            var part = socket.ReceiveAsync(buffer, CancellationToken.None);
            Await(part);
            text.Write(buffer, 0, part.Result.Count);
            whole = part.Result.EndOfMessage;
        }

        var message = JsonElement.Parse(text.ToArray());
        switch (message.TryGetProperty("method", out var method) ? method.GetString() : null)
        {
            case "Page.loadEventFired":
                loaded = true;
                break;
            case "Runtime.exceptionThrown" or "Runtime.consoleAPICalled" or "Log.entryAdded":
            case "Network.requestWillBeSent" when message.GetProperty("params").GetProperty("request").GetProperty("url").GetString() != address:
                problems.Add(message.ToString());
                break;
        }

        return message;
    }
}
