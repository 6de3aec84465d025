// @ts-check
// The schema against recordings and the language server. Every debug session of the other tests is checked as it closes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Editor, project } from "../support/language-client.mjs";
import { events, example, root } from "../support/muli.mjs";
import { conform, isRecordingLine, schema } from "../support/schema.mjs";

const manual = readFileSync(join(root, "docs/protocol.md"), "utf8");

test("recordings follow the schema, which refuses what does not", async () => {
  const lines = await events(["run", join(root, "tests/inspect/Paths.muli")]);
  assert.equal(new Set(lines.map(({ event }) => event)).size, 5);
  assert.deepEqual(lines.filter((line) => !isRecordingLine(line)), []);
  const [{ event, body }] = lines;
  assert.ok(!isRecordingLine({ event, body: { ...body, search: "1" } }));
  assert.ok(!isRecordingLine({ event, body: { ...body, undescribed: 1 } }));
});

test("the language server follows the schema", async (t) => {
  const editor = await Editor.start(project({ "Coins.muli": readFileSync(example("Coins.muli"), "utf8") }));
  t.after(() => editor.stop());
  editor.open("Coins.muli");
  const ask = async (/** @type {string} */ method, /** @type {object} */ params) => {
    conform(method, "Arguments", params);
    const result = await editor.request(method, params);
    conform(method, "Result", result);
    return /** @type {any} */ (result);
  };
  const document = { textDocument: { uri: editor.uri("Coins.muli") } };
  assert.ok((await ask("muli/choicePoints", document)).length > 0);
  assert.ok((await ask("muli/regions", document)).length > 0);
  const { run } = await ask("muli/run", { program: example("EndlessCoin.muli"), region: "tosses", strategy: "bfs", streamLimit: 10 });
  await editor.waitFor("muli/searchTree");
  await ask("muli/cancel", { run });
  await editor.waitFor("muli/runEnded");
  for (const { method, params } of editor.received) if (method.startsWith("muli/")) conform(method, "Event", params);
});

test("the manual names every message, and its examples are real ones", async () => {
  const names = Object.keys(schema.definitions).flatMap((name) => /^(.*)(?:Event|Arguments)$/.exec(name)?.[1] ?? []);
  assert.deepEqual(names.filter((name) => !manual.includes(`\`muli/${name}\``)), []);
  const [columns, ...shown] = [...manual.matchAll(/```json\n(.*?)```/gs)].flatMap(([, text]) => text.split(/\n(?=\{)/));
  const search = ["search", "--region", "Coins.pair", example("Coins.muli")];
  assert.deepEqual(JSON.parse(columns), (await events([...search, "--columns"])).find(({ event }) => event === "muli/solutionColumns").body);
  const real = await events(search);
  const brief = JSON.stringify(real.slice(0, 3), (key, value) => (key === "stats" || key === "location" ? undefined : value));
  assert.deepEqual(shown.map((text) => JSON.parse(text)), JSON.parse(brief));
});
