// Running the executable as a user would.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");
export const executable = resolve(process.env.MULI ?? join(root, "build/muli"));
export const example = (name) => join(root, "examples", name);
export const lines = (text) => text.split("\n").slice(0, -1);

/** Starts any program. Its `done` gives the status, or the signal's name, and the output. */
export function start(program, args, { input = "", env = {}, ...options } = {}) {
  const child = spawn(program, args.map(String), { timeout: 240_000, killSignal: "SIGKILL", ...options, env: { ...process.env, ...env } });
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name]?.setEncoding("utf8").on("data", (text) => (result[name] += text));
  child.stdin?.on("error", () => {});
  if (input !== null) child.stdin?.end(input);
  child.done = once(child, "close").then(([status, signal]) => ({ ...result, status: status ?? signal }));
  return child;
}

export const muli = (args, options) => start(executable, args, options).done;

/** The standard output of a program that must succeed. */
export async function succeed(program, args, options) {
  const { status, stdout, stderr } = await start(program, args, options).done;
  assert.equal(status, 0, stderr + stdout.slice(-2000));
  return stdout;
}

export const output = (args, options) => succeed(executable, args, options);

/** The events of `muli search` or `muli run`, which must succeed. */
export async function events([command, ...args], options) {
  return lines(await output([command, "--events", "-", ...args], options)).map((line) => JSON.parse(line));
}

export const bodies = (all, name) => all.filter(({ event }) => event === `muli/${name}`).map(({ body }) => body);

/** A folder with these files, which goes when the test ends. */
export function folderWith(test, files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "muli-test-")));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** One installed JDK of each release from 17 on. */
export function jdks() {
  const found = new Map();
  const installed = existsSync("/usr/lib/jvm") ? readdirSync("/usr/lib/jvm").map((name) => join("/usr/lib/jvm", name)) : [];
  for (const home of [process.env.JAVA_HOME, ...installed]) {
    if (!home || !existsSync(join(home, "bin/javac")) || !existsSync(join(home, "release"))) continue;
    const release = Number(/JAVA_VERSION="(\d+)/.exec(readFileSync(join(home, "release"), "utf8"))?.[1]);
    if (release >= 17 && !found.has(release)) found.set(release, { release, home });
  }
  assert.ok(found.size > 0, "no JDK in JAVA_HOME or /usr/lib/jvm");
  return [...found.values()];
}
