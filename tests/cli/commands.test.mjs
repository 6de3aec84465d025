import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bodies, events, example, executable, folderWith, lines, muli, output, succeed } from "../support/muli.mjs";

const regions = join(import.meta.dirname, "programs/Regions.muli");
const coins = example("Coins.muli");

test("every example prints its answer", async () => {
  const answers = {
    "Coins.muli": /^true\nfalse\n$/,
    "EndlessCoin.muli": /^0\n1\n2\n3\n4\n$/,
    "GraphColouring.muli": /^\[WA red, NT green, SA blue, QLD red, NSW green, VIC red\]\n$/,
    "Queens.muli": /^92 solutions/,
    "SendMoreMoney.muli": /^9567 \+ 1085 = 10652\n$/,
    "ThreePartition.muli": /^\[\[19, 5, 1\], \[20, 3, 2\]/,
    "WaterJugs.muli": /^\[0\|3, 3\|0, 3\|3, 4\|2\]\n$/,
  };
  for (const [name, answer] of Object.entries(answers)) assert.match(await output(["run", example(name)]), answer);
});

test("the commands in the examples' comments work", async () => {
  const commands = readdirSync(example(""))
    .filter((name) => name.endsWith(".muli"))
    .flatMap((name) => readFileSync(example(name), "utf8").match(/(?<=^ \* muli )search .*/gm) ?? []);
  assert.ok(commands.length >= 4);
  for (const command of commands) assert.notEqual(await output(command.split(" "), { cwd: example("..") }), "");
});

test("the demo shows a tree and then the solutions", async () => {
  assert.match(await succeed(example("demo"), [executable]), /second == 0[^]*true[^]*false/);
});

test("parameters are free unless fixed, and an instance method gets an object", async () => {
  assert.equal(await output(["search", "--region", "offset", regions]), "13  where step = 3, back = false\n7  where step = 3, back = true\n");
  assert.equal(await output(["search", regions, "--region=Regions::offset", "--arg", "back=true", "--arg", "step=3"]), "7\n");
  assert.equal(await output(["search", "--region", "twice(long)", "--arg", "value=5000000000", regions]), "10000000000\n");
});

test("a solution's text", async () => {
  const text = '["a\\n\\"b\\"", \'c\', 1.5, 2, null, [[1], []], Queen{x=1, y=2, next=Queen{…}}, [x], java.lang.Error: e]\n';
  assert.equal(await output(["search", "--region", "texts", regions]), text);
  assert.match(await output(["search", "--region", "large", regions]), /^\[0, 0[0, ]{5000,20000}…\n$/);
});

test("--count, --limit, --stats, --tree and --from", async () => {
  const { stdout, stderr } = await muli(["search", "--count", "--stats", "--region", "pair", coins]);
  assert.equal(stdout, "2\n");
  assert.match(stderr, /2 choices, 2 values, 0 exceptions, 1 fails/);
  assert.equal(await output(["search", "--limit", 1, "--strategy", "bfs", "--region", "pair", coins]), "false\n");
  assert.match(await output(["search", "--tree", "--region", "pair", coins]), /first != 0.*\n.*second != 0.*true\n.*second == 0.*fail/);
  assert.equal(await output(["search", "--from", "0.0", "--region", "pair", coins]), "true\n");
});

test("events carry constraints, ranges, bindings and output", async () => {
  const all = await events(["run", coins]);
  const nodes = bodies(all, "searchTree").flatMap((delta) => delta.nodes);
  const { path, line, column, endColumn } = nodes.findLast((node) => node.id === 1).location;
  assert.match(readFileSync(path, "utf8").split("\n")[line - 1].slice(column - 1, endColumn - 1), /^\(?second == 0\)?$/);
  assert.deepEqual(bodies(all, "solution")[0].bindings, { first: "1", second: "1" });
  assert.equal(bodies(all, "output").map((body) => body.output).join(""), "true\nfalse\n");
  const repeated = await events(["search", "--strategy", "bfs", "--limit", 2, "--region", "endlessTree", regions]);
  assert.deepEqual(bodies(repeated, "solution")[1].bindings, { toss: "1", "toss#2": "0" });
});

test("past the stream limit only counts flow", async () => {
  const all = await events(["search", "--stream-limit", 20, "--region", "eight", example("Queens.muli")]);
  const deltas = bodies(all, "searchTree");
  assert.ok(new Set(deltas.flatMap((delta) => delta.nodes.map((node) => node.id))).size <= 20);
  assert.equal(deltas.at(-1).truncated, true);
  assert.equal(bodies(all, "solution").length, 92);
});

test("compiled classes run without their sources, with their ranges", async (t) => {
  const folder = folderWith(t);
  await output(["compile", "-d", folder, coins, regions]);
  assert.equal(await output(["run", "-cp", folder, "Coins"]), "true\nfalse\n");
  const all = await events(["search", "-cp", folder, "--source-path", example(""), "--region", "pair", "Coins"]);
  const { location } = bodies(all, "searchTree")[0].nodes[0];
  assert.equal(location.path, coins);
  assert.ok(location.column > 1);
});

test("arguments, the C locale and exit statuses", async () => {
  const run = (...args) => muli(["run", ...args], { env: { LC_ALL: "C" } });
  assert.deepEqual(await run(regions, "7"), { status: 7, stdout: "7 größe\n", stderr: "" });
  assert.equal((await run(regions, "--limit", "ü", "", "x")).stdout, "--limit|ü||x größe\n");
  for (const [args, complaint] of [
    [["-ea", regions, "0"], /AssertionError: assertion\n\tat Regions.main\(Regions.muli:\d+\)/],
    [[regions, "a", "b"], /starting a thread is not supported/],
    [[regions, "a", "b", "c"], /UnsatisfiedLinkError.*Regions\.missing/],
  ]) {
    const { status, stderr } = await run(...args);
    assert.match(stderr, complaint);
    assert.equal(status, 1);
  }
});

test("wrong usage names its cause and ends with status 2", async () => {
  const search = (...args) => ["search", ...args, regions];
  for (const [args, complaint, env] of [
    [[], /name a command/],
    [["fly"], /no command "fly"/],
    [["run"], /no program/],
    [["run", "Nowhere.muli"], /Nowhere.muli: No such file/],
    [["run", "Nowhere"], /no class Nowhere/],
    [["run", "-cp", "nowhere.jar", "Main"], /nowhere.jar/],
    [["run", "--jdk", "/nowhere", coins], /JDK \/nowhere.*Install/],
    [["run", coins], /no JDK was found/, { PATH: "", JAVA_HOME: "" }],
    [["doctor"], /MISSING.*JAVA_HOME/, { JAVA_HOME: "/nowhere" }],
    [["run", "--count", coins], /--count does not go with/],
    [["run", "--events", "/nowhere/x", coins], /cannot write to \/nowhere\/x/],
    [search(), /--region/],
    [search("--colour"), /no option --colour/],
    [search("--strategy", "best"), /dfs\|bfs\|iddfs, not "best"/],
    [search("--limit", "-1"), /--limit takes a whole number/],
    [search("--max-memory", "lots"), /--max-memory takes a size/],
    [search("--region", "nothing"), /no region nothing[^]*Regions.texts\(\)/],
    [search("--region", "twice"), /ambiguous[^]*twice\(int\)[^]*twice\(long\)/],
    [search("--region", "takesTask"), /parameter task of takesTask cannot be free: java.lang.Runnable has no concrete class/],
    [search("--region", "offset", "--arg", "step=many"), /"many" is not a value for the int parameter step/],
    [search("--region", "offset", "--arg", "size=1"), /no parameter size; it has step, back/],
    [search("--region", "offset", "--from", "0..1"), /not the path of a node/],
    [search("--region", "offset", "--from", "5"), /no node at the path 5/],
  ]) {
    const { status, stdout, stderr } = await muli(args, { env });
    assert.match(stderr + stdout, complaint);
    assert.equal(status, 2, args.join(" "));
  }
  assert.match(await output(["--version"]), /^muli \d+\.\d+\.\d+\n$/);
  assert.ok(lines(await output(["search", "--help"])).some((line) => line.includes("--jobs")));
});
