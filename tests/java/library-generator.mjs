// @ts-check
// Makes small random regions over text, characters, boxes, collections, statics, class initialisers, nested searches, and
// free objects, arrays and strings. Each is a class that implements generated/Region.java, and returns a trace of its branches
// with all its values.
import { Random } from "./random.mjs";

/** Characters that the library treats in ways of their own: digits of other scripts, special casing, surrogates. */
const CHARS = [..."aAbzZ019-+ ,.\n_\0iIkKsSéÿµß€İıΣσςǆŉﬃ٣ſK\u2003\uffff"].map((each) => each.charCodeAt(0)).concat(0xd801, 0xdc00, 0xdc28);
const NUMBERS = [0, 1, -1, 2, 3, 7, 9, 10, -10, 12, 42, 99, 100, 127, 128, -128, -129, 255, 1000, -4711, 2147483647, -2147483648];
const LITERALS = ["", "a", "A", "ab", "ba", "1", "10", "-1", "42", "é", "€", "a€", " ", ",", "ss", "true", "k", "a1"];
const PATTERNS = ["[a-z]+", "\\\\d+", "-?\\\\d{1,2}", "\\\\w\\\\W?", "[^a]b?", ".", "(?i)ak?", "\\\\p{L}*", "(.)\\\\1", "a|b1", "\\\\s", "[,.]", "\\\\bab", "a1a1"];
const CHAR_RANGES = [[0, 0xffff], [0, 0xffff], [0, 0xffff], [32, 300], [48, 57], [97, 99], [97, 97]];
const NUMBER_RANGES = [[-(2 ** 31), 2 ** 31 - 1], [-200, 200], [0, 12], [0, 3], [7, 7]];
const LONGEST = 2;
const SAMPLE_COUNT = 12;
const LOOKS_IN_A_REGION = 4;

/** @typedef {() => string} Maker */
/** @typedef {{name: string, text: string, samples: string[]}} LibraryRegion */

class Generator extends Random {
  /** @param {number} seed */
  constructor(seed) {
    super(seed);
    this.looks = LOOKS_IN_A_REGION;
    this.marks = 0;
    this.hasInitialiser = false;
    this.ranges = [this.pick(CHAR_RANGES), this.pick(CHAR_RANGES), this.pick(NUMBER_RANGES)];
    this.hasWord = !this.below(2);
    this.hasReferences = !this.below(3);
  }

  /** Picks among both lists while the region may still make choices. @param {Maker[]} plain @param {Maker[]} looking */
  choose(plain, looking) {
    if (this.looks <= 0 || !this.below(3)) return this.pick(plain)();
    this.looks--;
    return this.pick(looking)();
  }

  /** Whether to use one of the input's objects or arrays here. */
  takesReference() {
    return this.hasReferences && this.looks > 0 && !this.below(3) && this.looks-- > 0;
  }

  index() {
    return this.pick(["0", "1", "n", "n", "x", "values.length - 1"]);
  }

  referenceInt() {
    return this.pick([
      `values[${this.index()}]`, `values[${this.index()}]`, "values.length", "Arrays.stream(values).sum()", "Arrays.hashCode(values)",
      `Arrays.binarySearch(values, n)`, "in.shape.area()", "((Input.Box) in.shape).width", "in.light.ordinal()", "(in.span.to() - in.span.from())",
      `in.numbers.get(${this.pick(["0", "n"])})`, "in.numbers.size()", "in.numbers.indexOf(n)", "Collections.max(in.numbers)", "in.letters[n]",
    ]);
  }

  referenceString() {
    return this.pick([
      "Arrays.toString(values)", "new String(in.letters)", "String.valueOf(in.letters, 0, 1)", "in.shape.getClass().getName()", "in.light.name()",
      "in.span.toString()", "in.numbers.toString()", "new StringBuilder().append(in.letters).toString()", "new TreeSet<>(in.numbers).toString()",
    ]);
  }

  referenceCondition() {
    return this.pick([
      `in.shape instanceof Input.${this.pick(["Box", "Crate", "Dot"])}`, "in.light == Input.Light.RED", "in.numbers.contains(n)", "in.numbers.isEmpty()",
      `values[${this.index()}] ${this.pick(["==", "<"])} values[${this.index()}]`, "Arrays.equals(values, in.values)", "in.span.equals(new Input.Span(1, 2))",
      "Arrays.equals(in.letters, s.toCharArray())", "in.numbers.equals(List.of(1, 2))", "EnumSet.of(Input.Light.AMBER).contains(in.light)",
    ]);
  }

  referenceStatement() {
    return this.pick([
      `values[${this.index()}] = ${this.int(0)};`, `values[${this.index()}] += ${this.int(0)};`, "Arrays.sort(values);", "Arrays.fill(values, n);",
      `values = Arrays.copyOf(values, ${this.pick(["2", "values.length + 1"])});`, "System.arraycopy(values, 0, values, 1, n);", "values = values.clone();",
      "for (int value : values) x = 2 * x + value;", "list.addAll(in.numbers);", "list.add(in.light);", "System.err.println(in.numbers);",
      "for (char letter : in.letters) sb.append(letter);",
    ]);
  }

  literal() {
    return `"${this.pick(LITERALS)}"`;
  }

  pattern() {
    return `"${this.pick(PATTERNS)}"`;
  }

  /** @param {number} depth @returns {string} */
  char(depth) {
    const plain = [() => "a", () => "b", () => this.pick(["a", "b", "c"]), () => `((char) ${this.pick(CHARS)})`];
    if (depth === 0) return this.pick(plain)();
    return this.choose([...plain, () => `((char) (${this.char(0)} + 1))`], [
      () => `Character.${this.pick(["toUpperCase", "toLowerCase", "toTitleCase"])}(${this.char(0)})`,
      () => `${this.string(depth - 1)}.charAt(${this.pick(["0", "1", "n", "s.length() - 1"])})`,
      () => `Character.forDigit(${this.int(0)}, 16)`,
    ]);
  }

  /** @param {number} depth @returns {string} */
  int(depth) {
    if (this.takesReference()) return `((int) ${this.referenceInt()})`;
    const plain = [() => "n", () => "n", () => this.pick(["x", "total", "box"]), () => `(${this.pick(NUMBERS)})`];
    if (depth === 0) return this.pick(plain)();
    const text = () => this.string(depth - 1);
    return this.choose(
      [...plain, () => `(${this.int(0)} ${this.pick(["+", "-"])} ${this.pick([this.int(0), this.char(0)])})`,
        () => `Integer.${this.pick(["bitCount", "numberOfLeadingZeros", "numberOfTrailingZeros"])}(n)`],
      [
        () => `${text()}.length()`,
        () => `${text()}.hashCode()`,
        () => `${text()}.${this.pick(["indexOf", "lastIndexOf"])}(${this.pick([this.char(0), text(), `${text()}, ${this.pick(["1", "n"])}`])})`,
        () => `${text()}.${this.pick(["compareTo", "compareToIgnoreCase"])}(${text()})`,
        () => `${text()}.${this.pick(["codePointAt(0)", "getBytes(java.nio.charset.StandardCharsets.UTF_8).length", "chars().sum()"])}`,
        () => `Integer.parseInt(${text()}${this.pick(["", "", ", 16"])})`,
        () => `Character.${this.pick(["digit(a, 10)", "digit(b, 16)", "getNumericValue(a)", "getType(b)"])}`,
        () => `sb.${this.pick(["length()", "capacity()", `indexOf(${text()})`])}`,
        () => `map.getOrDefault(${text()}, -1)`,
        () => `list.indexOf(${this.object(0)})`,
        () => `((int) Math.${this.pick(["pow(n % 5, 2)", "sqrt(n & 63)", "floor((n & 7) / 2.0)", "rint((n & 7) / 2.0)", "cbrt(n)"])})`,
      ],
    );
  }

  /** @param {number} depth @returns {string} */
  string(depth) {
    if (this.takesReference()) return this.referenceString();
    const plain = [() => "s", () => "t", () => this.literal(), () => `("" + ${this.char(0)})`, () => `("" + a + b)`];
    if (this.hasWord) plain.push(() => "in.w", () => "in.w", () => "in.w");
    if (depth === 0) return this.pick(plain)();
    const text = () => this.string(depth - 1);
    return this.choose(
      [
        () => this.pick(plain)(),
        () => `(${text()} + ${this.object(depth - 1)})`,
        () => `String.valueOf(${this.pick([this.int(depth - 1), this.char(0), "f", "(long) n", "n % 4 / 2.0"])})`,
        () => `Integer.${this.pick(["toHexString(n)", "toOctalString(n)", "toString(n, 36)", "toBinaryString(n & 7)"])}`,
        () => `new String(new char[] {${this.char(0)}, ${this.char(0)}})`,
        () => `String.format("${this.pick(["%d", "%4d", "%-3s|", "%03d", "%,d", "%x", "%+d"])}", ${this.int(0)})`,
        () => `String.format("${this.pick(["%c%b", "%2c%B", "%S%.1s"])}", ${this.char(0)}, f)`,
        () => `String.join(${this.literal()}, ${text()}, ${text()})`,
        () => `${text()}.concat(${text()})`,
        () => this.pick(["sb.toString()", "list.toString()", "log", "new String(s)", "box.toString()"]),
      ],
      [
        () => `${text()}.${this.pick(["toUpperCase", "toLowerCase", "trim", "strip", "intern"])}()`,
        () => `${text()}.substring(${this.pick(["1", "0, 1", "n"])})`,
        () => `${text()}.replace(${this.char(0)}, ${this.char(0)})`,
        () => `${text()}.replace(${text()}, ${text()})`,
        () => `${text()}.replaceAll(${this.pattern()}, "<$0>")`,
        () => `Arrays.toString(${text()}.split(${this.pick([this.pattern(), '","'])}))`,
        () => `${text()}.repeat(2)`,
        () => `new StringBuilder(${text()}).reverse().toString()`,
      ],
    );
  }

  /** @param {number} depth @returns {string} */
  object(depth) {
    return this.pick([() => this.string(depth), () => this.int(depth), () => this.char(depth), () => "f"])();
  }

  /** @returns {string} */
  condition() {
    if (this.takesReference()) return this.referenceCondition();
    const text = () => this.string(this.below(2));
    const test = this.pick(["isLetter", "isDigit", "isUpperCase", "isWhitespace", "isLetterOrDigit", "isJavaIdentifierStart", "isSurrogate"]);
    return this.pick([
      () => `${text()}.${this.pick(["equals", "equals", "equalsIgnoreCase", "startsWith", "endsWith", "contains"])}(${text()})`,
      () => `${text()}.equals(${this.literal()})`,
      () => `${text()}.matches(${this.pattern()})`,
      () => `${text()}.${this.pick(["isEmpty()", "isBlank()", "contentEquals(sb)"])}`,
      () => `${text()}.regionMatches(${this.pick(["", "true, "])}1, ${text()}, 0, 1)`,
      () => `Character.${test}(${this.char(1)})`,
      () => `${this.int(1)} ${this.pick(["==", "<", ">"])} ${this.int(0)}`,
      () => `${this.char(1)} ${this.pick(["==", "<"])} ${this.char(0)}`,
      () => this.pick(["box == Integer.valueOf(n)", "box.equals(7)", "(Character) a == (Character) b", 'String.valueOf(f) == "true"', "s == t", "f"]),
      () => `${this.pick(["map.containsKey", "list.contains", 'Set.of("a", "ab", "10").contains'])}(${text()})`,
    ])();
  }

  /** @param {number} depth @returns {string} */
  block(depth) {
    return `{ trace = 31 * trace + ${++this.marks}; ${this.statement(depth)} }`;
  }

  /** What its body computes from the outer variables stays symbolic, and what it writes is undone. */
  nestedSearch() {
    const body = this.pick(["k + n", '"" + k + a', 'n + ":" + k', "List.of(b, k)", "new StringBuilder().append(n).append(k)", "k"]);
    return `{ int before = total; list.addAll(Nested.each(2, k -> { total += k + 1; return ${body}; }, () -> total = before)); }`;
  }

  /** No solution holds a constant itself, which would initialise its class in the reader of the stream. */
  initialiser() {
    this.hasInitialiser = true;
    return this.pick(["x += Lazy.VALUE;", 'list.add("" + Lazy.TEXT);', "total += Failing.VALUE;", "list.add(Lazy.NAMES.size());", "Lazy.NAMES.add(s);"]);
  }

  /** @param {number} depth @returns {string} */
  statement(depth) {
    if (this.takesReference()) return this.referenceStatement();
    const plain = [
      () => `${this.pick(["s", "t", "log"])} ${this.pick(["=", "+="])} ${this.string(2)};`,
      () => `${this.pick(["x =", "total +=", "box ="])} ${this.int(2)};`,
      () => `c = ${this.char(1)};`,
      () => `sb.append(${this.object(1)});`,
      () => `list.add(${this.object(1)});`,
      () => this.pick([`System.err.println(${this.object(1)});`, `System.err.printf("%5s %d%n", ${this.string(1)}, n);`]),
      () => this.pick([() => this.nestedSearch(), () => this.initialiser(), () => `map.put(${this.literal()}, ${this.int(0)});`])(),
    ];
    if (depth === 0) return this.pick(plain)();
    const inner = () => this.block(depth - 1);
    return this.choose(plain, [
      () => `if (${this.condition()}) ${inner()} else ${inner()}`,
      () => `if (${this.condition()}) ${inner()}`,
      () => `if (${this.condition()}) throw new IllegalStateException("at " + ${this.object(0)});`,
      () => `switch (${this.string(1)}) { case "a": ${inner()} case "10": ${inner()} break; case "Aa": case "BB": ${inner()} default: ${inner()} }`,
      () => `try ${inner()} catch (RuntimeException | LinkageError e${++this.marks}) { list.add(e${this.marks}.getMessage()); }`,
      () => `map.${this.pick([`merge(${this.pick([this.literal(), '"" + a', '"" + a + b', '"" + n % 20'])}, 1, Integer::sum)`, `remove(${this.string(1)})`])};`,
      () => `sb.${this.pick([`insert(0, ${this.object(0)})`, `setCharAt(0, ${this.char(0)})`, "deleteCharAt(0)", "reverse()", "setLength(n & 3)"])};`,
    ]);
  }

  /** Mostly within the range, and there mostly one of the special values. @param {number[]} range @param {number[]} special */
  sample([least, most], special) {
    const fitting = special.filter((value) => value >= least && value <= most);
    if (!this.below(30)) return this.pick(special);
    return fitting.length && this.below(4) ? this.pick(fitting) : least + this.below(most - least + 1);
  }

  /** An input as generated/Input.java reads it. @param {string[]} references */
  input(references) {
    const [first, second, number] = this.ranges;
    const some = (/** @type {number[]} */ pool) => Array.from({ length: this.below(LONGEST + 2) }, () => this.pick(pool));
    const small = [0, 1, 2, 3, 7, -1, this.pick(NUMBERS)];
    const characters = () => (this.below(2) ? [...this.pick(LITERALS)].map((each) => each.charCodeAt(0)) : some(CHARS));
    /** @type {Record<string, number | number[]>} */
    const fields = {
      a: this.sample(first, CHARS), b: this.sample(second, CHARS), n: this.sample(number, NUMBERS), f: this.below(2),
      w: characters(), values: some(small), letters: characters(), numbers: some(small),
      shape: [this.below(3), this.pick(small)], light: this.below(3), span: [this.pick(small), this.pick(small)].sort((one, other) => one - other),
    };
    return ["a", "b", "n", "f", ...references].map((name) => `${name}=${fields[name]}`).join(";");
  }
}

/** How to ask each reference of the input for its length, if it has one. */
const REFERENCES = { w: ".length()", values: ".length", letters: ".length", numbers: ".size()", shape: "", light: "", span: "" };

const INITIALISERS = `static class Lazy {
        static final int VALUE = total += 5;
        static final String TEXT = "T" + (log += "L" + total);
        static final List<String> NAMES = new ArrayList<>();
    }

    static class Failing {
        static final int VALUE = 10 / total;
    }`;

/** @param {number} seed @returns {LibraryRegion} */
export function generateLibraryRegion(seed) {
  const generator = new Generator(seed);
  const body = [
    `int trace = 0, x = 1; char c = 'c'; Integer box = n; String s = ${generator.pick(['"" + a', '"" + a + b', 'a + "b"'])}, t = ${generator.pick(['"" + n', '"" + b', '"ab"'])};`,
    `StringBuilder sb = new StringBuilder("a"); List<Object> list = new ArrayList<>();`,
    `Map<String, Integer> map = new ${generator.pick(["HashMap", "TreeMap", "LinkedHashMap"])}<>(Map.of("a", 1));`,
    ...Array.from({ length: 4 }, () => generator.statement(2)),
  ];
  if (/\bvalues\b/.test(body.join())) body.splice(0, 0, "int[] values = in.values.clone();");
  if (/\bvalues\b/.test(body.join())) body.push("list.add(Arrays.toString(values));");
  const references = Object.entries(REFERENCES).filter(([name]) => new RegExp(`in\\.${name}\\b`).test(body.join()));
  const lines = [
    "char a = in.a, b = in.b; int n = in.n; boolean f = in.f;",
    ...generator.ranges.flatMap(([least, most], index) => (most - least < 0xffff ? [`if (${"abn"[index]} < ${least} || ${"abn"[index]} > ${most}) return null;`] : [])),
    ...references.flatMap(([name, length]) => (length ? [`if (in.${name}${length} > ${LONGEST}) return null;`] : [])),
    ...body,
    "return Arrays.asList(trace, x, c, box, s, t, sb, list, map, total, log);",
  ];
  const name = `Region${seed}`;
  const text = `import java.util.*;

public class ${name} implements Region {
    public static int total;
    public static String log = "";
    ${generator.hasInitialiser ? INITIALISERS : ""}

    public Object run(Input in) {
        ${lines.join("\n        ")}
    }
}
`;
  return { name, text, samples: Array.from({ length: SAMPLE_COUNT }, () => generator.input(references.map(([field]) => field))) };
}
