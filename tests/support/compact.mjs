// @ts-check
// Reads the compact form and the columns back, as docs/protocol.md tells a client to.

/**
 * The records of a `muli/searchTree`.
 * @param {any} delta
 * @returns {any[]}
 */
export const recordsOf = ({ nodes, columns }) =>
  columns?.id.map((/** @type {number} */ id, /** @type {number} */ row) => ({ id, parent: columns.parent[row], ...columns.table[columns.record[row]] })) ?? nodes;

/**
 * The elements of `muli/solutions` that a body of `muli/solutionColumns` stands for.
 * @param {any} columns
 * @returns {any[]}
 */
export const rowsOf = ({ index, node, text, record, table }) =>
  node.map((/** @type {number} */ id, /** @type {number} */ row) => ({ node: id, index: index + row, text: text[row], ...table[record[row]] }));

/**
 * The bodies of `muli/solution` that the batches among these events stand for.
 * @param {{event?: string, body: any}[]} events
 */
export function expanded(events) {
  const latest = new Map();
  return events.flatMap(({ event, body }) => {
    const rows = event === "muli/solutionColumns" ? rowsOf(body) : event === "muli/solutions" ? body.solutions : [];
    return rows.map((/** @type {any} */ { keep, steps, keepBindings, bindings, ...rest }) => {
      const before = latest.get(body.search) ?? { path: [], list: [] };
      const path = [...before.path.slice(0, keep), ...steps];
      const list = [...before.list.slice(0, keepBindings), ...bindings];
      latest.set(body.search, { path, list });
      const names = list.filter((binding) => binding.length === 3).map(([name, , own]) => [name, own]);
      return { search: body.search, ...rest, path: path.join("."), bindings: Object.fromEntries(list), ...(names.length ? { names: Object.fromEntries(names) } : {}) };
    });
  });
}
