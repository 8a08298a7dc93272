// Drives a headless Chromium through the DevTools protocol, over a pipe and with no network.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export async function withPage(file, use) {
  const profile = mkdtempSync(join(tmpdir(), "nifc-browser-"));
  const flags = `--headless --no-sandbox --disable-gpu --remote-debugging-pipe --no-first-run
    --disable-background-networking --disable-component-update --no-proxy-server`.split(/\s+/);
  const offline = "--host-resolver-rules=MAP * ~NOTFOUND";
  const browser = spawn("chromium", [...flags, offline, `--user-data-dir=${profile}`], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const exited = once(browser, "exit");
  const { send, errors, loaded } = connect(browser.stdio[3], browser.stdio[4]);
  try {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
    const call = (method, params) => send(method, params, sessionId);
    await call("Runtime.enable");
    await call("Page.enable");
    const screen = { width: 1600, height: 800, deviceScaleFactor: 1, mobile: false };
    await call("Emulation.setDeviceMetricsOverride", screen);
    await Promise.all([loaded(), call("Page.navigate", { url: pathToFileURL(file).href })]);
    await use(page(call));
    if (errors.length) throw new Error(`the page threw ${errors.join("\n")}`);
  } finally {
    send("Browser.close");
    await exited;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

function connect(input, output) {
  const waiting = new Map();
  const errors = [];
  let [buffer, next] = ["", 0];
  output.setEncoding("utf8").on("data", (chunk) => {
    const messages = (buffer + chunk).split("\0");
    buffer = messages.pop();
    for (const message of messages.map((text) => JSON.parse(text))) {
      if (message.method === "Runtime.exceptionThrown") errors.push(JSON.stringify(message.params));
      waiting.get(message.id ?? message.method)?.(message);
    }
  });
  const reply = (key) => new Promise((resolve) => waiting.set(key, resolve));
  const send = async (method, params, sessionId) => {
    input.write(`${JSON.stringify({ id: ++next, method, params, sessionId })}\0`);
    const { result, error } = await reply(next);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
  return { send, errors, loaded: () => reply("Page.loadEventFired") };
}

function page(call) {
  // Calls `action` in the page, once that has been drawn.
  const ask = async (action, ...values) => {
    const expression = `new Promise((go) => requestAnimationFrame(() => setTimeout(go)))
      .then(() => (${action})(...${JSON.stringify(values)}))`;
    const options = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await call("Runtime.evaluate", options);
    if (exceptionDetails) throw new Error(`${action}: ${exceptionDetails.exception.description}`);
    return result.value;
  };
  const mouse = (type, at) => call("Input.dispatchMouseEvent", { type, ...at });
  return {
    ask,
    hover: (at) => mouse("mouseMoved", at),
    async click(at) {
      for (const type of ["mousePressed", "mouseReleased"]) {
        await mouse(type, { ...at, button: "left", clickCount: 1 });
      }
    },
    async press(...keys) {
      for (const key of keys) {
        const text = key.length === 1 ? key : undefined;
        await call("Input.dispatchKeyEvent", { type: "keyDown", key, text });
      }
    },
    prefer: (value) =>
      call("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value }] }),
    screenshot: async () => Buffer.from((await call("Page.captureScreenshot")).data, "base64"),
  };
}
