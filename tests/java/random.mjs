// @ts-check
/** Seeded choices for the generators. */
export class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.state = Math.imul(seed, 0x2545f491);
  }

  /** A number from SplitMix32. @param {number} limit */
  below(limit) {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % limit;
  }

  /** @template T @param {T[]} options */
  pick(options) {
    return options[this.below(options.length)];
  }
}
