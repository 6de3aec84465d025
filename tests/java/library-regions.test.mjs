// The central promise, on generated regions that use the class library: each solution is what java computes for its
// bindings, and if the search is complete, each sample input falls into exactly one leaf and has that leaf's outcome.
//
// LIBRARY_REGIONS=FIRST-LAST chooses the seeds. Batches take turns with the JDKs, and with javac's two ways to concatenate.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { bodies, executable, folderWith, jdks, lines, muli, succeed } from "../support/muli.mjs";
import { generateLibraryRegion } from "./library-generator.mjs";

/** @typedef {import("./library-generator.mjs").LibraryRegion} LibraryRegion */

const [first, last] = (process.env.LIBRARY_REGIONS ?? "1-25").split("-").map(Number);
const BATCH = 50;
const api = join(dirname(executable), "vm/api/muli-api.jar");
const support = join(import.meta.dirname, "generated");

/** Compiles the support into `folder`, and the regions into its subfolder. @param {string} folder @param {string} home @param {boolean} isInline */
async function compile(folder, home, isInline) {
  const sources = [folder, support].flatMap((each) => readdirSync(each).map((name) => join(each, name)));
  const options = ["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-g", "-nowarn", `-XDstringConcat=${isInline ? "inline" : "indyWithConstants"}`];
  await succeed(join(home, "bin/javac"), [...options, "-cp", api, "-d", folder, ...sources]);
  mkdirSync(join(folder, "regions"));
  for (const name of readdirSync(folder).filter((each) => /^Region\d.*class$/.test(each))) renameSync(join(folder, name), join(folder, "regions", name));
}

/** The solutions, and for each region whether its search was complete. @param {string} folder @param {string} home @param {LibraryRegion[]} regions */
async function search(folder, home, regions) {
  const file = join(folder, "events");
  const options = ["--jdk", home, "--solver-timeout", "1", "--events", file, "--stream-limit", "1", "--classpath", `${folder}:${folder}/regions`];
  const given = regions.map(({ name, samples }) => [name, ...samples].join(" "));
  const { status, stdout, stderr } = await muli(["run", ...options, "Searcher", ...given], { timeout: 0 });
  assert.ok(status === 0 || status === 3, `${status}: ${stderr.slice(-2000)}`);
  const events = lines(readFileSync(file, "utf8")).filter((line) => /muli\/search(Started|Ended)/.test(line)).map((line) => JSON.parse(line));
  const ends = new Map(bodies(events, "searchEnded").map((end) => [end.search, end.complete]));
  const outermost = bodies(events, "searchStarted").filter(({ parent }) => !parent);
  assert.equal(outermost.length, regions.length, stderr.slice(-2000));
  const solutions = lines(stdout).map((line) => /^(?<name>\S+) (?<sample>\S+) (?<input>\S+) (?<outcome>.*)/.exec(line)?.groups ?? assert.fail(line));
  return { solutions, complete: outermost.map((started) => ends.get(started.search)) };
}

for (let start = first; start <= last; start += BATCH) {
  const end = Math.min(last, start + BATCH - 1);
  const turn = Math.floor(start / BATCH);
  const { home, release } = jdks()[turn % jdks().length];
  test(`library regions ${start} to ${end} on JDK ${release}`, async (context) => {
    const regions = Array.from({ length: end - start + 1 }, (_, index) => generateLibraryRegion(start + index));
    const folder = folderWith(context, Object.fromEntries(regions.map(({ name, text }) => [`${name}.java`, text])));
    await compile(folder, home, turn % 4 >= 2);
    const { solutions, complete } = await search(folder, home, regions);
    const options = ["-XX:TieredStopAtLevel=1", "-XX:-OmitStackTraceInFastThrow", "-Duser.language=en", "-cp", `${folder}:${api}`];
    const input = solutions.map(({ name, input: values }) => `${name} ${values}\n`).join("");
    const replayed = lines(await succeed(join(home, "bin/java"), [...options, "Replayer", join(folder, "regions")], { input }));

    for (const [index, { name, text, samples }] of regions.entries()) {
      await context.test(name, () => {
        solutions.forEach((solution, line) => {
          if (solution.name === name) assert.equal(solution.outcome, replayed[line], `${solution.input}: ${solution.outcome}, not ${replayed[line]}\n${text}`);
        });
        samples.forEach((sample, number) => {
          const leaves = solutions.filter((each) => each.name === name && each.sample === String(number)).length;
          assert.ok(leaves === 1 || (leaves === 0 && !complete[index]), `${sample} falls into ${leaves} leaves\n${text}`);
        });
      });
    }
    const counts = { solutions: solutions.length, complete: complete.filter(Boolean).length, regions: regions.length };
    context.diagnostic(JSON.stringify(counts));
    assert.ok(counts.complete >= regions.length / 2, "too few regions were checked in full");
  });
}
