// @ts-check
// The programs that the adapter's tests debug, and what those tests share.
import { join } from "node:path";
import { positionOf } from "../support/debug-client.mjs";

export const coins = join(import.meta.dirname, "Coins.muli");
export const programs = join(import.meta.dirname, "Programs.muli");
export const pair = { program: coins, region: "Coins.pair" };
export const spin = { program: programs, region: "spin" };

/** @param {number} levels */
export const bits = (levels) => ({ program: programs, region: "bits", regionArgs: { levels } });

/**
 * @param {string} file
 * @param {string} text
 */
export const lineOf = (file, text) => positionOf(file, text).line;

/** A choice breakpoint on the second test of `Coins.pair`. */
export const secondChoice = { line: lineOf(coins, "second == 0"), mode: "choice" };
