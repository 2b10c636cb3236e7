import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { serve } from "../../scripts/lib/serve.js";

const documented = (page) => /^\s*Content-Security-Policy: (.+)$/m.exec(readFileSync(`docs/${page}.md`, "utf8"))[1];

/** The example portal and the calculator on two origins, each under the policy that the manual gives. `body` replaces its content. */
export async function servePortal(folder, body) {
  const site = await serve(process.env.PREPAY_SITE ?? "dist", { headers: { "Content-Security-Policy": documented("hosting") } });
  const origin = new URL(site.url).origin;
  mkdirSync(folder, { recursive: true });
  cpSync("examples/portal", folder, { recursive: true });
  const page = readFileSync("examples/portal/index.html", "utf8").replaceAll("http://127.0.0.1:8080", origin);
  writeFileSync(`${folder}/index.html`, body ? `<!doctype html><meta name="viewport" content="width=device-width"><link rel="icon" href="${origin}/icon-192.png"><script src="${origin}/embed.js"></script>${body}` : page);
  const policy = `default-src 'none'; style-src 'self'; img-src ${origin}; ${documented("embedding").replaceAll("https://calculator.example", origin)}`;
  const portal = await serve(folder, { headers: { "Content-Security-Policy": policy } });
  return { url: portal.url, origin, close: () => [site, portal].forEach((server) => server.close()) };
}
