// Trunk's hook: makes its output a working page, for `trunk serve`. A release is made by assemble.js instead.
import { cp, readFile, writeFile } from "node:fs/promises";
import { bundle } from "./bundle.js";
import { legalPages } from "./legal-pages.js";
import { withWelcome } from "./welcome.js";

const stage = process.env.TRUNK_STAGING_DIR;
if (stage && !process.env.PREPAY_ASSEMBLES) {
  const assets = `${stage}/assets/dev`;
  await cp("www/i18n", assets, { recursive: true });
  await cp("www/static", stage, { recursive: true });
  for (const [name, page] of Object.entries(await legalPages())) await writeFile(`${stage}/${name}`, page);
  await cp("data/market.json", `${stage}/market.json`);
  for (const name of ["app", "worker"]) await cp(`${stage}/${name}_bg.wasm`, `${assets}/${name}.wasm`);
  for (const path of ["js/welcome.js", "js/site.js", "js/worker.js", "css/style.css"]) await writeFile(`${assets}/${path.split("/")[1]}`, await bundle(`www/${path}`, { glue: stage }));
  // It keeps nothing, so that each reload shows the change.
  await writeFile(`${stage}/sw.js`, "");
  const links = '<script src="assets/dev/welcome.js"></script><link rel="stylesheet" href="assets/dev/style.css" /><script defer src="assets/dev/site.js"></script>';
  await writeFile(`${stage}/index.html`, withWelcome(await readFile(`${stage}/index.html`, "utf8")).replace("<!-- files -->", links));
}
