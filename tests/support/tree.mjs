// The search trees that a run of muli leaves.
import assert from "node:assert/strict";
import { bodies, lines, muli } from "./muli.mjs";

/** The solutions, and the last record of each node with parents first. A limit may end the run. */
export async function record(command, ...args) {
  const { status, stdout, stderr } = await muli([command, "--events", "-", ...args]);
  assert.ok(status === 0 || status === 3, `${args.join(" ")}: ${stderr}`);
  const all = lines(stdout).map((line) => JSON.parse(line));
  const records = bodies(all, "searchTree").flatMap(({ search, nodes }) => nodes.map((node) => [`${search} ${node.id}`, node]));
  return { solutions: bodies(all, "solution"), nodes: [...new Map(records).values()] };
}
