import { expect, test } from "@playwright/test";
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const shell = (script, env) => spawnSync("bash", ["-c", `source scripts/lib/setup.sh; ${script}`], { encoding: "utf8", env: { ...process.env, ...env } });
const [trunk, bindgen, platform] = shell("echo $TRUNK_VERSION $BINDGEN_VERSION $(platform)").stdout.trim().split(" ");

/** Each maker's archive: where it lies, where the program is within it, and how its checksum is published. */
const TOOLS = [
  { name: "trunk", version: trunk, archive: `trunk-rs/trunk/releases/download/v${trunk}/trunk-${platform}.tar.gz`, inner: ".", suffix: ".sha256", after: "\n" },
  { name: "wasm-bindgen", version: bindgen, archive: `wasm-bindgen/wasm-bindgen/releases/download/${bindgen}/wasm-bindgen-${bindgen}-${platform}.tar.gz`, inner: "release", suffix: ".sha256sum", after: "  its/name.tar.gz\n" },
];

/** Installs a tool from a mirror in this folder. The later sources only say that they were asked. */
function install({ name, version, archive, inner, suffix, after }, folder, { checksum, builtVersion = version, isPublished = true } = {}) {
  const file = `${folder}/mirror/${archive}`;
  for (const path of [`${folder}/content/${inner}`, file.replace(/[^/]+$/, "")]) mkdirSync(path, { recursive: true });
  writeFileSync(`${folder}/content/${inner}/${name}`, `#!/bin/sh\necho ${name} ${builtVersion}\n`, { mode: 0o755 });
  execFileSync("tar", ["-czf", file, "-C", `${folder}/content`, "."]);
  if (isPublished) writeFileSync(file + suffix, (checksum ?? createHash("sha256").update(readFileSync(file)).digest("hex")) + after);
  const script = `PATH=$cache/tools/bin:/usr/bin:/bin; from_conda_forge() { false; }; from_source() { echo compiled; }; need_${name.replace("-", "_")}`;
  const { stdout, stderr, status } = shell(script, { PREPAY_CACHE: `${folder}/cache`, PREPAY_RELEASES: `file://${folder}/mirror` });
  return { status, stderr, isCompiled: stdout.includes("compiled"), isInstalled: existsSync(`${folder}/cache/tools/bin/${name}`) };
}

for (const tool of TOOLS) {
  test(`${tool.name} comes from its makers' release only if that is intact`, () => {
    const folder = (name) => test.info().outputPath(name);
    expect(install(tool, folder("good"))).toMatchObject({ status: 0, isInstalled: true, isCompiled: false });
    const fallsBack = { status: 0, isInstalled: false, isCompiled: true };
    expect(install(tool, folder("damaged"), { checksum: "0".repeat(64) })).toMatchObject({ ...fallsBack, stderr: expect.stringContaining("does not match its checksum") });
    expect(install(tool, folder("unsigned"), { isPublished: false })).toMatchObject(fallsBack);
    expect(install(tool, folder("other"), { builtVersion: `${tool.version}1` })).toMatchObject(fallsBack);
  });
}
