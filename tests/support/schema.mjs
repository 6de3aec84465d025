// @ts-check
// Checks real traffic against protocol/muli.schema.json.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";

export const schema = JSON.parse(readFileSync(new URL("../../protocol/muli.schema.json", import.meta.url), "utf8"));
const ajv = new Ajv({ allowUnionTypes: true }).addSchema(schema, "muli");

/**
 * @param {string} name Of an event or a request: "muli/solution".
 * @param {"Event" | "Arguments" | "Result"} part
 * @param {unknown} value
 */
export function conform(name, part, value) {
  if (ajv.validate(`muli#/definitions/${name.slice("muli/".length)}${part}`, value)) return;
  assert.fail(`${name} ${part}: ${ajv.errorsText()} in ${JSON.stringify(value)?.slice(0, 1000)}`);
}

/** @param {unknown} line Of a recording, parsed. */
export const isRecordingLine = (line) => ajv.validate("muli", line);

/**
 * Muli's own events in a debug session, and its own requests that succeeded.
 * @param {any[]} messages
 * @param {any[]} requests
 */
export function conformSession(messages, requests) {
  for (const { event, command, success, body, request_seq: seq } of messages) {
    if (event?.startsWith("muli/")) conform(event, "Event", body);
    if (!success || !command.startsWith("muli/")) continue;
    conform(command, "Result", body ?? {});
    conform(command, "Arguments", requests[seq - 1]?.arguments ?? {});
  }
}
