// @ts-check
// Makes small random methods over all primitive types and operators, with branches, loops, arrays, fields and exceptions.
// Each returns null, throws, or returns a trace of the branches it took followed by some of its values.
import { Random } from "./random.mjs";

/** Values at which Java's arithmetic changes its ways. @type {Record<string, string[]>} */
export const SAMPLES = {
  boolean: ["false", "true"],
  byte: ["0", "1", "-1", "2", "-3", "127", "-128"].map((value) => `(byte) ${value}`),
  char: ["0", "1", "2", "3", "65535"].map((value) => `(char) ${value}`),
  short: ["0", "1", "-1", "3", "-2", "32767", "-32768"].map((value) => `(short) ${value}`),
  int: ["0", "1", "-1", "2", "-2", "3", "-3", "33", "2147483647", "-2147483648"],
  long: ["0L", "1L", "-1L", "2L", "-2L", "3L", "-3L", "4294967296L", "9223372036854775807L", "-9223372036854775808L"],
  float: ["0f", "-0f", "1f", "-2.5f", "1e20f", "Float.NaN", "Float.POSITIVE_INFINITY"],
  double: ["0d", "-0d", "1d", "-2.5", "0.1", "1e300", "Double.NaN", "Double.NEGATIVE_INFINITY"],
};

const INTEGERS = ["byte", "char", "short", "int", "int", "long"];
const REALS = ["float", "double"];
const BRANCHES_IN_A_REGION = 4;

/** @typedef {{name: string, type: string}} Place */
/** @typedef {{name: string, parameters: Place[], text: string}} Region */

class Generator extends Random {
  /** @param {number} seed */
  constructor(seed) {
    super(seed);
    this.branches = BRANCHES_IN_A_REGION;
    this.marks = 0;
    this.numbers = this.below(4) ? INTEGERS : [...INTEGERS, ...REALS, ...REALS];
    /** @type {Place[]} */
    this.parameters = ["a", "b", "c"].map((name, index) => ({
      name,
      type: this.pick(index === 2 ? ["boolean", "boolean", "byte"] : this.numbers),
    }));
    /** @type {Place[]} */
    this.locals = ["x", "y"].map((name) => ({ name, type: this.pick(this.numbers) }));
    /** @type {Place[]} */
    this.targets = [
      ...this.locals,
      { name: "total", type: "int" },
      { name: "box.wide", type: "long" },
      { name: "box.narrow", type: "byte" },
      { name: "cells[1]", type: "short" },
    ];
  }

  /** Picks among both lists while the region may still branch. @param {(() => string)[]} plain @param {(() => string)[]} branching */
  choose(plain, branching) {
    const index = this.below(plain.length + (this.branches > 0 ? branching.length : 0));
    if (index >= plain.length) this.branches--;
    return [...plain, ...branching][index]();
  }

  /** @param {string} type */
  leaf(type) {
    if (!this.below(5)) return `(${this.pick(SAMPLES[type])})`;
    const place = this.pick([...this.parameters, ...this.parameters, ...this.targets].filter((each) => each.type !== "boolean"));
    return place.type === type ? place.name : `((${type}) ${place.name})`;
  }

  /** @param {string} type @param {number} depth @returns {string} */
  number(type, depth) {
    if (depth === 0) return this.leaf(type);
    const operand = (of = type) => this.number(of, this.below(depth));
    const binary = (/** @type {string[]} */ operators) => () => `${operand()} ${this.pick(operators)} ${operand()}`;
    const plain = [binary(["+", "-"]), binary(["+", "-", "*"]), () => `-${operand()}`, () => operand(this.pick(this.numbers))];
    const branching = [() => `${this.condition(0)} ? ${operand()} : ${operand()}`, () => `cells[${this.leaf("byte")}]`];
    if (REALS.includes(type)) {
      plain.push(binary(["/", "/", "%"]));
    } else {
      plain.push(binary(["&", "|", "^"]), () => `~${operand()}`, () => `${operand()} ${this.pick(["<<", ">>", ">>>"])} ${operand("int")}`);
      branching.push(binary(["/", "%"]), () => `Math.${this.pick(["min", "max"])}(${operand()}, ${operand()})`);
    }
    return `((${type}) (${this.choose(plain, branching)}))`;
  }

  /** @param {number} depth @returns {string} */
  condition(depth) {
    const flag = this.parameters.find((parameter) => parameter.type === "boolean");
    if (flag && !this.below(5)) return this.pick([flag.name, `!${flag.name}`]);
    if (depth > 0 && this.branches > 0 && !this.below(3)) {
      this.branches--;
      return `(${this.condition(0)} ${this.pick(["&&", "||", "^", "&", "|", "=="])} ${this.condition(0)})`;
    }
    const type = this.pick(this.numbers);
    return `(${this.number(type, depth)} ${this.pick(["<", "<=", "==", "!=", ">", ">="])} ${this.number(type, this.below(2))})`;
  }

  /** @param {number} depth @returns {string} */
  block(depth) {
    const statements = Array.from({ length: 1 + this.below(2) }, () => this.statement(depth));
    return `{ trace = 31 * trace + ${++this.marks}; ${statements.join(" ")} }`;
  }

  /** @param {number} depth @returns {string} */
  statement(depth) {
    const { name, type } = this.pick(this.targets);
    const plain = [
      () => `${name} = ${this.number(type, 2)};`,
      () => `${name} ${this.pick(["+=", "-=", "*="])} ${this.leaf(this.pick(this.numbers))};`,
      () => `${name}${this.pick(["++", "--"])};`,
    ];
    if (depth === 0) return this.pick(plain)();
    const inner = () => this.block(depth - 1);
    const [index, keys] = [`i${++this.marks}`, this.pick([[0, 1, 2], [-3, 1, 1000]])];
    return this.choose(plain, [
      () => `if (${this.condition(1)}) ${inner()} else ${inner()}`,
      () => `if (${this.condition(1)}) ${inner()}`,
      () => `if (${this.condition(1)}) throw new IllegalStateException("at " + trace);`,
      () => `for (int ${index} = 0; ${index} < (${this.number("int", 1)} & 3); ${index}++) ${this.block(0)}`,
      () => `switch (${this.number("int", 1)}) { case ${keys[0]}: ${inner()} case ${keys[1]}: ${inner()} break; case ${keys[2]}: default: ${inner()} }`,
      () => `cells[${this.leaf("byte")}] = ${this.number("short", 1)};`,
      () => `try { total += 6 / ${this.leaf("int")}; ${inner()} } catch (RuntimeException ${index}) ${inner()} finally ${this.block(0)}`,
    ]);
  }

  /** Most regions keep their integers small, which lets the solver decide products and quotients quickly. */
  guards() {
    const guarded = this.below(4) ? this.parameters.filter(({ type }) => INTEGERS.includes(type)) : [];
    return guarded.map(({ name }) => `if (${name} < -3 || ${name} > 3) return null;`);
  }
}

/** @param {number} seed @returns {Region} */
export function generateRegion(seed) {
  const generator = new Generator(seed);
  const { parameters, locals } = generator;
  const lines = [
    ...generator.guards(),
    "int trace = 0; Box box = new Box(); short[] cells = {1, -2, 3};",
    ...locals.map(({ name, type }, index) => `${type} ${name} = (${type}) ${parameters[index].name};`),
    ...Array.from({ length: 4 }, () => generator.statement(2)),
    `return new Object[] {trace, ${generator.targets.map(({ name, type }) => `(${REALS.includes(type) ? "double" : "long"}) ${name}`).join(", ")}};`,
  ];
  const name = `region${seed}`;
  const signature = parameters.map((parameter) => `${parameter.type} ${parameter.name}`).join(", ");
  return { name, parameters, text: `static Object[] ${name}(${signature}) {\n    ${lines.join("\n    ")}\n}\n` };
}

/** The class that holds the regions. @param {Region[]} regions */
export function regionsClass(regions) {
  const methods = regions.map((region) => region.text).join("\n");
  return `public class Regions {\nstatic int total;\nstatic class Box { long wide; byte narrow; }\n\n${methods}}\n`;
}
