// @ts-check
// What the server knows about search, for a client that counts columns in UTF-8 and names its folder through a link.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { Editor, project } from "../support/language-client.mjs";

const FILE = "Coins.muli";
const parent = project({
  [`real/${FILE}`]: `import de.wwu.muli.Muli;

public class Coins {
    static int pick() {
        /* 🙂 */ int größe free; int twice = 2 * größe; if (twice == 4) return 1;
        for (int i = 0; i < 2; i++) {
            if (Limits.exceeds(größe, i)) throw Muli.fail();
        }
        return 2;
    }

    static int spin() {
        boolean forever free;
        while (true) {}
    }

    public static void main(String[] args) {
        System.out.println(Muli.getAllSolutions(Coins::pick).length);
        Muli.getOneSolution(() -> 7);
    }
}
`,
  "real/Limits.java": "class Limits {\n  static boolean exceeds(int value, int most) {\n    if (value > most) return true;\n    return false;\n  }\n}\n",
});
symlinkSync("real", join(parent, "link"));
const editor = await Editor.start(join(parent, "link"), { capabilities: { general: { positionEncodings: ["utf-8"] } } });
after(() => editor.stop());
const original = editor.text(FILE);
const program = join(editor.folder, FILE);

/** @type {(launch: object) => Promise<{exitCode: number, bodies: (method: string) => any[]}>} */
async function run(launch) {
  const { run } = await editor.request("muli/run", { program, ...launch });
  const { exitCode } = await editor.waitFor("muli/runEnded", (params) => params.run === run);
  const own = editor.received.filter(({ params }) => params?.run === run);
  assert.equal(own.at(-1)?.method, "muli/runEnded");
  return { exitCode, bodies: (method) => own.filter((each) => each.method === method).map(({ params }) => params) };
}

test("choice points are found across files, and a loop over concrete values is not one", async () => {
  assert.deepEqual(await editor.open(FILE), []);
  /** @type {(name: string) => Promise<any[]>} */
  const points = async (name) =>
    /** @type {any[]} */ (await editor.ask("muli/choicePoints", name)).map(({ range, kind, variables }) => [editor.slice(name, range), kind, variables]);
  assert.deepEqual(await points(FILE), [["twice == 4", "if", ["größe"]]]);
  assert.deepEqual(await points("Limits.java"), [["value > most", "if", ["größe"]]]);
  assert.equal((await editor.ask("definition", FILE, "exceeds")).uri, editor.uri("Limits.java"));
});

test("hovers and semantic tokens say what is symbolic", async () => {
  /** @type {(marked: string) => Promise<string>} */
  const hover = async (marked) => (await editor.ask("hover", FILE, marked)).contents.value;
  assert.match(await hover("größe free"), /int größe[^]*free variable/);
  assert.match(await hover("twice ="), /depends on `größe`/);
  assert.match(await hover("twice =‸= 4"), /choice point\*\*, 2 alternatives/);
  const bit = 1 << editor.capabilities.semanticTokensProvider.legend.tokenModifiers.indexOf("symbolic");
  const { data } = await editor.ask("semanticTokens/full", FILE);
  const symbolic = [];
  for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
    line += data[i];
    character = data[i + 1] + (data[i] === 0 ? character : 0);
    if (data[i + 4] & bit) symbolic.push(editor.slice(FILE, { start: { line, character }, end: { line, character: character + data[i + 2] } }));
  }
  assert.deepEqual(symbolic, ["größe", "twice", "größe", "twice", "größe", "forever"]);
});

test("a branch on a free variable outside any search gets a warning", async () => {
  editor.edit(FILE, "Muli.getOneSolution(() -> 7);", "int loose free; if (loose > 0) return;");
  const [warning] = await editor.diagnostics(FILE, (list) => list.length > 0);
  assert.deepEqual([editor.slice(FILE, warning.range), warning.severity], ["loose > 0", 2]);
  editor.write(FILE, original);
  await editor.diagnostics(FILE, (list) => list.length === 0);
});

test("regions and lenses carry launch configurations", async () => {
  /** @type {any[]} */
  const regions = await editor.ask("muli/regions", FILE);
  assert.deepEqual(regions.map(({ launch }) => launch.region ?? launch.mainClass ?? launch.searchAt), ["Coins.pick", "Coins.spin", "Coins", 18, 19]);
  assert.match(editor.slice(FILE, regions[0].range), /^static int pick[^]*return 2;\s*}$/);
  const [first, second] = await editor.ask("codeLens", FILE);
  assert.deepEqual([first.command.command, second.command.command], ["muli.run", "muli.debug"]);
  assert.deepEqual(first.command.arguments, [{ type: "muli", request: "launch", name: "Coins.pick", region: "Coins.pick", program }]);
});

test("a region is launched with the strategy that its file gives it", async () => {
  editor.edit(FILE, "Coins::pick", "Coins::pick, de.wwu.muli.SearchStrategy.BreadthFirstSearch");
  assert.equal((await editor.ask("muli/regions", FILE))[0].launch.strategy, "bfs");
  await editor.open(FILE, original);
});

test("a run takes the unsaved text, and leaves hints until the next edit", async () => {
  editor.edit(FILE, "return 2;", "return 20;");
  const { exitCode, bodies } = await run({ region: "pick" });
  assert.deepEqual([exitCode, bodies("muli/solution").map(({ text }) => text)], [0, ["20", "1"]]);
  assert.equal(bodies("muli/searchEnded")[0].reason, "exhausted");
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = (name = FILE) => editor.ask("inlayHint", name, undefined, { range });
  assert.deepEqual(await hints(), [
    { position: editor.position(FILE, "return 1;‸"), label: "1 choice", paddingLeft: true },
    { position: editor.position(FILE, "Muli.fail();‸"), label: "2 choices, 1 failure, 1 impossible", paddingLeft: true },
  ]);
  assert.equal((await hints("Limits.java"))[0].label, "2 choices, 1 impossible");
  assert.deepEqual(bodies("muli/profile"), []);
  editor.edit(FILE, "return 20;", "return 2;");
  assert.deepEqual(await hints(), []);
});

test("a run passes on the profile and the compact form where they are asked for", async () => {
  const { bodies } = await run({ region: "pick", profile: true, compact: true });
  assert.deepEqual(bodies("muli/solutions").flatMap(({ solutions }) => solutions).map(({ text }) => text), ["2", "1"]);
  assert.deepEqual([bodies("muli/solution").length, bodies("muli/profile")[0].rows.length], [0, 3]);
});

test("a run reports its output, and why it cannot start", async () => {
  /** @type {(launch: object) => Promise<[number, string]>} */
  const outcome = async (launch) => {
    const { exitCode, bodies } = await run(launch);
    return [exitCode, bodies("muli/output").map(({ output }) => output).join("")];
  };
  assert.deepEqual(await outcome({}), [0, "2\n"]);
  assert.match(String(await outcome({ region: "missing" })), /^2,.*missing/);
  await assert.rejects(editor.request("muli/run", {}), /program/);
});

test("a run that never ends leaves the server answering, and can be cancelled", async () => {
  const { run } = await editor.request("muli/run", { program, region: "spin" });
  await editor.waitFor("muli/searchStarted", (params) => params.run === run);
  assert.ok(await editor.ask("hover", FILE, "pick"));
  await editor.request("muli/cancel", { run });
  await editor.waitFor("muli/searchEnded", (params) => params.run === run && params.reason === "cancelled");
  await editor.waitFor("muli/runEnded", (params) => params.run === run);
  await assert.rejects(editor.request("muli/cancel", { run: 99 }), /no run 99/);
});

test("a client without a plug-in gets solutions as messages", async () => {
  await editor.request("workspace/executeCommand", { command: "muli.run", arguments: [{ program, region: "pick" }] });
  await editor.waitFor("window/showMessage", ({ message }) => message === "Solution 2: 1");
});
