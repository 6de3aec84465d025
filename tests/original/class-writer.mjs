// @ts-check
// Writes small class files the way the original implementation's compiler does: version 52, with no stack maps.

const OPCODES = {
  iconst_0: 3, iconst_1: 4, iconst_2: 5, bipush: 16, iload: 21, lload: 22, aload: 25, iaload: 46, istore: 54,
  astore: 58, iastore: 79, pop: 87, dup: 89, iadd: 96, iinc: 132, i2l: 133, l2i: 136, lcmp: 148, ifeq: 153, ifne: 154,
  if_icmpeq: 159, if_icmpne: 160, if_icmplt: 161, goto: 167, jsr: 168, ret: 169, ireturn: 172, areturn: 176,
  return: 177, getstatic: 178, getfield: 180, invokevirtual: 182, invokespecial: 183, invokestatic: 184, new: 187,
  newarray: 188, arraylength: 190, athrow: 191,
};

/** @param {number} value */
const u2 = (value) => [(value >> 8) & 255, value & 255];
/** @param {number[][]} entries */
const table = (entries) => [...u2(entries.length), ...entries.flat()];

/**
 * @typedef {object} Method
 * @property {string} signature such as "region()I"
 * @property {string} code instructions separated by commas; "name:" is a label, and a member is "a/B.name:type"
 * @property {string[]} [locals] each "name type slot"; with " free" after that, it is listed in FreeVariables,
 *   and with the type "-" only there
 * @property {boolean} [isInstance]
 *
 * @typedef {object} ClassShape
 * @property {string} name
 * @property {Method[]} methods
 * @property {string[]} [freeFields] each "name type", or "name type static"
 * @property {string[]} [interfaces]
 * @property {number} [version]
 */

class Pool {
  /** @type {number[][]} */
  entries = [];

  /** @param {number[]} entry */
  add(entry) {
    return u2(this.entries.push(entry));
  }

  /** @param {string} text */
  text(text) {
    return this.add([1, ...u2(text.length), ...Buffer.from(text)]);
  }

  /** @param {string} operand a class or a member */
  reference(operand) {
    const [owner, name, type] = operand.split(/[.:]/);
    const ownerIndex = this.add([7, ...this.text(owner)]);
    if (!name) return ownerIndex;
    return this.add([type[0] === "(" ? 10 : 9, ...ownerIndex, ...this.add([12, ...this.text(name), ...this.text(type)])]);
  }

  /** @param {string} name @param {number[]} body */
  attribute(name, body) {
    return [...this.text(name), 0, 0, ...u2(body.length), ...body];
  }
}

/** @param {Pool} pool @param {string} code */
function assemble(pool, code) {
  /** @type {number[]} */
  const bytes = [];
  const labels = new Map();
  const jumps = [];
  for (const instruction of code.split(",")) {
    const words = instruction.trim().split(/\s+/);
    if (words[0].endsWith(":")) labels.set(words.shift(), bytes.length);
    const [mnemonic, ...operands] = words;
    bytes.push(OPCODES[/** @type {keyof OPCODES} */ (mnemonic)]);
    if (/^(if|goto|jsr)/.test(mnemonic)) jumps.push({ pc: bytes.push(0, 0) - 3, label: `${operands[0]}:` });
    else bytes.push(...operands.flatMap((operand) => (/^\d/.test(operand) ? Number(operand) : pool.reference(operand))));
  }
  for (const { pc, label } of jumps) bytes.splice(pc + 1, 2, ...u2(labels.get(label) - pc));
  return bytes;
}

/** @param {Pool} pool @param {Method} method */
function writeMethod(pool, { signature, code, locals = [], isInstance }) {
  const bytes = assemble(pool, code);
  const variables = locals.map((local) => local.split(" "));
  const scopes = variables.filter(([, type]) => type !== "-").map(([name, type, slot]) => [
    ...[0, 0, ...u2(bytes.length)], ...pool.text(name), ...pool.text(type), ...u2(Number(slot)),
  ]);
  const free = variables.filter((words) => words[3]).map(([name, , slot]) => [...pool.text(name), ...u2(Number(slot))]);
  const body = [...u2(8), ...u2(8), 0, 0, ...u2(bytes.length), ...bytes, ...table([])];
  const [name, descriptor] = signature.split(/(?=\()/);
  return [
    ...u2(isInstance ? 1 : 9), ...pool.text(name), ...pool.text(descriptor),
    ...table([
      pool.attribute("Code", [...body, ...table([pool.attribute("LocalVariableTable", table(scopes))])]),
      pool.attribute("FreeVariables", table(free)),
    ]),
  ];
}

/** @param {ClassShape} shape */
export function writeClass({ name, methods, freeFields = [], interfaces = [], version = 52 }) {
  const pool = new Pool();
  const fields = freeFields.map((field) => field.split(" ")).map(([fieldName, type, isStatic]) => [
    ...u2(isStatic ? 8 : 0), ...pool.text(fieldName), ...pool.text(type), ...table([pool.attribute("FreeField", [])]),
  ]);
  const body = [
    ...u2(0x21), ...pool.reference(name), ...pool.reference("java/lang/Object"),
    ...table(interfaces.map((other) => pool.reference(other))), ...table(fields),
    ...table(methods.map((method) => writeMethod(pool, method))), ...table([]),
  ];
  return Buffer.from([0xca, 0xfe, 0xba, 0xbe, 0, 0, ...u2(version), ...u2(pool.entries.length + 1), ...pool.entries.flat(), ...body]);
}
