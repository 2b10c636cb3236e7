// The archives and their types, as a bank's developer gets them. No browser is needed.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import Ajv from "ajv";
import { expect, loan, PROGRAM, test, TODAY } from "./calculator.js";

const read = (path) => readFileSync(path, "utf8");
const VERSION = /^version = "(.+)"$/m.exec(read("Cargo.toml"))[1];

function install(folder) {
  mkdirSync(`${folder}/node_modules`, { recursive: true });
  execFileSync("node", ["scripts/lib/package.js", folder]);
  for (const archive of [`prepay-embed-${VERSION}.tgz`, `prepay-site-${VERSION}.tar.gz`]) execFileSync("tar", ["-xzf", archive], { cwd: folder });
  renameSync(`${folder}/package`, `${folder}/node_modules/prepay-embed`);
  return [`${folder}/node_modules/prepay-embed`, `${folder}/prepay-site-${VERSION}`];
}

test("the archives hold their notices and every page that they link to, and Node can import the package", () => {
  const folder = test.info().outputDir;
  for (const root of install(folder)) {
    expect(read(`${root}/THIRD-PARTY-NOTICES.txt`)).toMatch(/^leptos .*MIT[^]*^wasm-bindgen [^]*Permission is hereby granted/m);
    const pages = readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".md"));
    const links = pages.flatMap((name) => Array.from(read(join(root, name)).matchAll(/\]\((?!http|#)([^)#]+)/g), ([, link]) => join(root, dirname(name), link)));
    expect(links.length).toBeGreaterThan(10);
    expect(links.filter((link) => !existsSync(link))).toEqual([]);
  }
  const script = 'await import("prepay-embed"); console.log("imported")';
  expect(execFileSync("node", ["--input-type=module", "-e", script], { cwd: folder, encoding: "utf8" })).toBe("imported\n");
});

test("the manual's examples compile under strict types, and mistakes do not", () => {
  const folder = test.info().outputDir;
  install(folder);
  mkdirSync(`${folder}/node_modules/@types`);
  symlinkSync(resolve("node_modules/@types/react"), `${folder}/node_modules/@types/react`);
  const examples = Array.from(read("docs/embedding.md").matchAll(/```tsx?\n([^]*?)```/g), ([, code]) => code);
  const requests = Array.from(["json", "questions", "adviser-questions"].map((page) => read(`docs/${page}.md`)).join("").matchAll(/```json\n([^]*?)```/g), ([, json]) => `document.createElement("prepay-calculator").calculate(${json});`);
  const calculate = (fields, then = "") => `(await document.createElement("prepay-calculator").calculate(${JSON.stringify({ question: "value", loan: loan(), ...fields })}))${then};`;
  const mistakes = [
    calculate({ loan: loan({ rate_pcnt: 4 }) }),
    calculate({ treshold_pct: 1 }),
    calculate({ question: "valeu" }),
    calculate({ paid_off_in_years: 20 }),
    calculate({}, ".optimal_rule.valeu"),
    calculate({ question: "dates" }, ".optimal_rule"),
    'document.createElement("prepay-calculator").addEventListener("failure", ({ detail }) => detail.knd);',
    "<prepay-calculator amont={1} />;",
    '<prepay-calculator theme="blue" />;',
  ];
  const sound = [...examples, ...requests, calculate({}, ".optimal_rule.value.toFixed()"), calculate({ question: "follow_on", most_per_month: 900 }, ".waiting?.middle_instalment")];
  expect(examples.length).toBeGreaterThan(1);
  for (const [kind, files] of Object.entries({ sound, mistake: mistakes })) files.forEach((code, index) => writeFileSync(`${folder}/${kind}${index}.tsx`, `import "prepay-embed";\n${code}`));
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", module: "preserve", jsx: "react-jsx", types: [] };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions, include: ["*.tsx"] }));
  const { stdout } = spawnSync(resolve("node_modules/.bin/tsc"), ["--pretty", "false"], { cwd: folder, encoding: "utf8" });
  expect([...new Set(stdout.match(/^\S+(?=\(\d)/gm))], stdout).toEqual(mistakes.map((_, index) => `mistake${index}.tsx`));
});

test("requests that are answered fit their schema, and so do their answers", () => {
  const ajv = new Ajv({ strict: false });
  const [requestSchema, answerSchema] = ["request", "answer"].map((kind) => JSON.parse(read(`dist/${kind}.schema.json`)));
  // Answers stay open for later releases, but this one's must hold nothing that is undeclared.
  const closed = JSON.parse(JSON.stringify(answerSchema), (_, value) => (value?.properties ? { ...value, additionalProperties: false } : value));
  ajv.addSchema(requestSchema, "Request").addSchema(closed, "Answer");
  const cases = readdirSync("tests/cases").filter((name) => name.endsWith(".json")).flatMap((name) => Object.values(JSON.parse(read(`tests/cases/${name}`))).flat());
  const own = { compare: { offers: [10, 15].map((fixed_years) => ({ rate_pct: 4, fixed_years })) }, document: { kind: "letter" }, spare_money: { amount: 5000 }, follow_on: { most_per_month: 1700 }, value: { charts: true, futures_seed: 1 } };
  const ofLoans = "value dates schedule decide compare follow_on spare_money robustness document allowance penalty contract_types premium premium_sensitivity duration".split(" ");
  const months = Array.from({ length: 36 }, (_, index) => `${2020 + Math.floor(index / 12)}-${(index % 12) + 1},3.${index}`).join("\n");
  const requests = [
    ...cases.flatMap((one) => one.request ?? one),
    ...ofLoans.flatMap((question) => [{ loan: loan() }, { parts: [loan(), loan({ rate_pct: 2 })] }].map((fields) => ({ version: 2, id: 7, as_of: TODAY, question, simulation: { paths: 256 }, ...fields, ...own[question] }))),
    { question: "calibration" },
    { question: "backtest" },
    { question: "series", text: months },
    { question: "curve", on: "2021-01-30", text: "day,1y,5y,10y\n2021-01-29,1,2,3" },
    { question: "book", text: "id,amount,rate_pct,paid_out,fixed_years,initial_pct\na,300000,4,2020-01,15,2\nb,1,4,2020-01,15,2" },
  ].filter((request) => request?.question);
  const input = requests.map((request) => JSON.stringify(request)).join("\n");
  const answers = spawnSync(PROGRAM, ["run", "--lines", "-"], { input, encoding: "utf8", maxBuffer: 1 << 28 }).stdout.trim().split("\n").map((line) => JSON.parse(line));
  const answered = new Set();
  requests.forEach((request, index) => {
    const name = request.question.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());
    const fits = (schema, type, value) => expect(ajv.validate(`${schema}#/definitions/${type}`, value), `${ajv.errorsText()} for ${JSON.stringify(request)}`).toBe(true);
    if (answers[index].error) return fits("Answer", "Refused", answers[index]);
    fits("Request", `${name}Request`, request);
    fits("Answer", `${name}Answer`, answers[index]);
    answered.add(name);
  });
  expect(answered.size).toBe(requestSchema.anyOf.length);
});
