// Firefox and WebKitGTK as Debian has them, which Playwright cannot drive. Each can open a page, and run a function in it or in its embed.
import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect } from "@playwright/test";
import puppeteer from "puppeteer-core";

const FRAME = 'document.querySelector("prepay-calculator").shadowRoot.querySelector("iframe")';

export async function firefox(downloads) {
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads, "intl.accept_languages": "en" };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, extraPrefsFirefox, timeout: 120_000 });
  const page = await browser.newPage();
  const place = (inEmbed) => (inEmbed ? page.frames()[1] : page);
  return {
    open: (url) => page.goto(url, { timeout: 120_000 }),
    run: (script, inEmbed) => place(inEmbed).evaluate(`(${script})()`),
    click: async (script, inEmbed) => (await place(inEmbed).evaluateHandle(script)).click(),
    close: () => browser.close(),
  };
}

const freePort = () =>
  new Promise((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });

export async function webkit(downloads) {
  const [port, home] = [await freePort(), `${downloads}-home`];
  mkdirSync(home, { recursive: true });
  writeFileSync(`${home}/user-dirs.dirs`, `XDG_DOWNLOAD_DIR="${downloads}"\n`);
  const env = { ...process.env, LANG: "C.UTF-8", XDG_CONFIG_HOME: home, WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1" };
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], { env, stdio: "ignore", detached: true });
  let address = `http://127.0.0.1:${port}`;
  async function call(path, body, method = "POST") {
    const { value } = await (await fetch(address + path, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  const stop = () => process.kill(-driver.pid);
  try {
    await expect(() => call("/status", undefined, "GET")).toPass({ timeout: 60_000 });
    address += `/session/${(await call("/session", { capabilities: {} })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }
  const execute = (script) => call("/execute/sync", { script: `return ${script}`, args: [] });
  async function run(script, inEmbed) {
    await call("/frame", { id: null });
    if (inEmbed) await call("/frame", { id: await execute(FRAME) });
    return execute(`(${script})()`);
  }
  return {
    open: (url) => call("/url", { url }),
    run,
    // The driver's own click misses in a frame that has to be scrolled to.
    click: (script, inEmbed) => run(`() => (${script})().click()`, inEmbed),
    close: () => call("", undefined, "DELETE").finally(stop),
  };
}
