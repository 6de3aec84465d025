// Random Java methods over three small inputs, and a program that holds their merges against plain runs.

/** The source of `Generated`, which prints "agree" for each of `count` methods, or what differs. */
export function program(seed, count, mayOverflow) {
  let state = seed * 2654435761 + 1;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (...options) => options[below(options.length)];
  const run = (...options) => pick(...options)();
  let names = 0;

  const variable = () => pick("a", "b", "c", "x", "y", "a", "x");
  const index = (depth) => run(() => pick("c", "c", "b & 1", "a + 2"), () => `(${number(depth)}) & 3`, () => "c", () => `${below(3)}`);

  function number(depth) {
    if (depth <= 0) return below(4) ? variable() : `${below(7) - 2}`;
    const [one, test, at] = [() => number(depth - 1), () => condition(depth - 1), () => index(depth - 1)];
    return run(
      variable,
      () => `(${one()} ${pick("+", "-", "+", "-", "&", "|", "^")} ${one()})`,
      () => `(${one()} ${pick("*", "/", "%", "<<", ">>", mayOverflow ? ">>>" : ">>")} ${1 + below(3)})`,
      () => (below(3) ? `(${one()} * ${pick("a", "b", "c")})` : `(${one()} ${pick("/", "%")} ${pick("a", "c", "(b + 2)")})`),
      () => `(${test()} ? ${one()} : ${one()})`,
      () => `(${test()} ? ${one()} : ${one()})`,
      () => `${pick("Math.min", "Math.max", "Integer.compare", "clamp")}(${one()}, ${one()})`,
      () => `${pick("Math.abs", "Integer.signum", "digits", "(int) (byte) ", "checked")}(${one()})`,
      () => `${pick("PRICES", "own", "own", "inputs", "(int) BYTES")}[${at()}]`,
      () => `GRID[${at()}][${at()}]`,
      () => pick(`ITEMS[${at()}].weight`, `ITEMS[${at()}].worth(${one()})`, `Colour.values()[c].ordinal()`),
      () => pick("item.weight", `item.worth(${one()})`, "cell.weight", "boxed", "(int) wide", "list.size()", "text.length()"),
      () => pick(`list.get(${below(2)})`, `counts.getOrDefault(${below(2)}, 5)`, `OLD.get(c)`, `counts.getOrDefault(${variable()}, 2)`, `(SET.contains(${variable()}) ? 1 : 4)`),
      () => `switch (${one()}) { case 0 -> ${one()}; case 1, 2 -> ${one()}; case ${pick(3, -1, 100)} -> ${one()}; default -> ${one()}; }`,
      () => `(int) Arrays.stream(${pick("own", "inputs")}).filter(v -> v ${pick("<", "!=", ">=")} ${pick("a", "b", "1")}).${pick("count", "sum")}()`,
      () => pick("(int) real", `(int) longs[${at()}]`, `rows[${index(0)} & 1][${index(0)} & 1]`, "letters.length()", "link.value", "link.depth()"),
      () => `Muli.merge(() -> ${pick("a < b ? c : a", "PRICES[a + 2]", "digits(b)")})`,
    );
  }

  function condition(depth) {
    const relation = pick("<", "<=", "==", "!=", ">", ">=");
    if (depth <= 0) return below(8) ? `${variable()} ${relation} ${number(0)}` : "flag";
    return run(
      () => `${number(depth - 1)} ${relation} ${number(depth - 1)}`,
      () => `(${condition(depth - 1)} ${pick("&&", "||", "&&", "||", "^", "&")} (${condition(depth - 1)}))`,
      () => `(${condition(depth - 1)} ${pick("&&", "||")} ${condition(depth - 1)})`,
      () => `!(${condition(depth - 1)})`,
      () => pick(`wide ${relation} ${number(depth - 1)}`, "item == cell", `item instanceof Heavy`, "boxed == other"),
    );
  }

  const block = (depth, inLoop) => `{ ${Array.from({ length: 1 + below(2) }, () => statement(depth, inLoop)).join(" ")} }`;

  function assignment() {
    return run(
      () => `${pick("x", "y")} ${pick("=", "+=", "-=")} ${number(2)};`,
      () => `${pick("x", "y", "cell.weight", `own[${index(1)}]`)}${pick("++", "--")};`,
      () => `${pick("cell.weight", `own[${index(1)}]`)} ${pick("=", "+=")} ${number(1)};`,
      () => pick(`flag = ${condition(1)};`, `wide += ${number(1)};`, `boxed = ${number(1)};`, `other = boxed;`, "boxed = 1000;"),
      () => pick(`item = ITEMS[${index(0)}];`, "item = cell;", `${pick("item", "cell")} = new Item(${number(1)});`),
      () => pick(`list.add(${number(1)});`, `list.set(0, ${number(1)});`, `counts.merge(${pick(0, 1, "c", "a + c")}, 1, Integer::sum);`),
      () => pick(`real = real * 0.5 + ${variable()};`, `longs[${index(0)}] += wide;`, `rows[${index(0)} & 1][c & 1] -= ${number(0)};`, "rows[0] = rows[1];"),
      () => pick(`link = new Link(${number(0)}, link);`, "if (link.next != null) link = link.next;", `link.value = ${number(1)};`, `letters.append((char) (99 + ${pick("a", "1")}));`),
      () => pick(`text = "${pick("", "ab", "abc")}";`, "own = own.clone();", `Arrays.fill(own, ${number(0)});`),
    );
  }

  function statement(depth, inLoop) {
    if (depth <= 0) return assignment();
    const inner = (loops = inLoop) => block(depth - 1, loops);
    const i = `i${names++}`;
    const exits = [`return ${number(1)};`, "throw Muli.fail();", "throw new IllegalArgumentException();"];
    return run(
      assignment,
      () => `if (${condition(2)}) ${inner()}`,
      () => `if (${condition(1)}) ${inner()} else ${inner()}`,
      () => `if (${condition(1)}) ${inLoop && below(3) ? pick("break;", "continue;") : pick(...exits, exits[0])}`,
      () => `for (int ${i} = 0; ${i} < ${pick("2", "3", "c", "a", "b + 1")}; ${i}++) ${inner(true)}`,
      () => `{ int ${i} = ${pick("a", "c", "2")}; ${below(2) ? `while (${i}-- > 0) ${inner(true)}` : `do ${inner(true)} while (--${i} > 0);`} }`,
      () => `${i}: for (int ${i} = 0; ${i} < 2; ${i}++) for (int v${i} : own) { if (${condition(1)}) ${pick("break", "continue")} ${i}; ${assignment()} }`,
      () => `switch (${number(1)}) { case 0: ${inner()} case 1: ${inner()} break; case 2: ${inner()} break; default: ${inner()} }`,
      () => `try ${inner()} catch (${pick("RuntimeException", "ArithmeticException", "IndexOutOfBoundsException")} ${i}) ${inner()}`,
      () => (below(3) ? `try ${inner()} finally { y++; }` : `Muli.require(() -> ${pick("a != b", "c < 2 || a > 0")});`),
    );
  }

  const method = (number) => `
    static int f${number}(int a, int b, int c) {
        int x = 0, y = b;
        long wide = 1;
        double real = 0.5;
        long[] longs = {1, 2, 3, 4};
        int[][] rows = {{1, 2}, {3, 4}};
        Link link = new Link(1, null);
        StringBuilder letters = new StringBuilder("b");
        boolean flag = false;
        int[] inputs = {a, b, c, 1}, own = {0, a, 2, 0};
        Item item = ITEMS[0], cell = new Item(1);
        Integer boxed = 1, other = 1;
        String text = "a";
        List<Integer> list = new ArrayList<>(List.of(4));
        Map<Integer, Integer> counts = new HashMap<>();
        ${Array.from({ length: 3 }, () => statement(2, false)).join("\n        ")}
        return x + 3 * y + ${pick("own[0] - own[1] + 2 * own[2]", "item.weight - cell.weight", "boxed + (int) wide", "link.value + link.depth() + letters.charAt(letters.length() - 1)", "(int) (4 * real + longs[1]) + rows[0][1] - rows[1][0]", "(flag ? 7 : 0) + text.length()", "list.get(list.size() - 1) + counts.getOrDefault(1, 0)")};
    }`;
  const numbers = Array.from({ length: count }, (_, number) => number);
  return `${HARNESS}${numbers.map(method).join("\n")}

    public static void main(String[] args) {
        ${numbers.map((number) => `compare(${number}, Generated::f${number});`).join("\n        ")}
    }
}
`;
}

const HARNESS = `import de.wwu.muli.Muli;
import java.util.*;
import java.util.function.*;

public class Generated {
    enum Colour { RED, GREEN, BLUE }
    interface Method { int of(int a, int b, int c); }
    static class Item {
        int weight;
        Item(int weight) { this.weight = weight; }
        int worth(int price) { return price > weight ? price - weight : 0; }
    }
    static class Heavy extends Item {
        Heavy() { super(9); }
        int worth(int price) { return 2 * price; }
    }
    static class Link {
        int value;
        final Link next;
        Link(int value, Link next) { this.value = value; this.next = next; }
        int depth() { return next == null ? value : 1 + next.depth(); }
    }
    static final int[] PRICES = {3, -1, 4, 1};
    static final byte[] BYTES = {-128, 7, 0, 127, 1};
    static final int[][] GRID = {{1, 2, 3, 4}, {0, -2, 5, 1}, {7, 7, 0, 2}, {2, 1}};
    static final Item[] ITEMS = {new Item(2), new Heavy(), new Item(-1), null};
    static final Set<Integer> SET = Set.of(-2, 1, 7);
    static final List<Integer> OLD = List.of(1, 500, -3);

    static int clamp(int value, int most) {
        if (value < 0) return 0;
        return value > most ? most : value;
    }

    static int digits(int value) { return (value & 7) < 2 ? 1 : 1 + digits((value & 7) / 2); }

    static int checked(int value) {
        if (value == 3) throw new ArithmeticException();
        return value;
    }

    static String outcome(IntSupplier call, int a, int b, int c) {
        int[] values = {a, b, c, 0};
        String thrown = "";
        try {
            values[3] = call.getAsInt();
        } catch (RuntimeException exception) {
            thrown = exception.getClass().getName();
        }
        for (int i = 0; i < values.length; i++) values[i] = Muli.enumerate(values[i]);
        return Arrays.toString(values) + thrown;
    }

    static List<String> outcomes(Supplier<String> region) {
        List<String> all = new ArrayList<>();
        for (var solution : Muli.getAllSolutionsEx(region)) all.add(String.valueOf((Object) solution.value));
        Collections.sort(all);
        return all;
    }

    static void compare(int number, Method method) {
        List<String> plain = outcomes(() -> {
            int a = Muli.enumerate(Muli.between(-2, 2)), b = Muli.enumerate(Muli.between(-1, 2)), c = Muli.enumerate(Muli.between(0, 2));
            return outcome(() -> method.of(a, b, c), a, b, c);
        });
        List<String> merged = outcomes(() -> {
            int a = Muli.between(-2, 2), b = Muli.between(-1, 2), c = Muli.between(0, 2);
            if (number % 2 == 0) return outcome(() -> Muli.merge(() -> method.of(a, b, c)), a, b, c);
            int value free;
            return outcome(() -> { Muli.require(() -> method.of(a, b, c) == value); return value; }, a, b, c);
        });
        int values = Muli.getAllSolutions(() -> {
            int a = Muli.between(-2, 2), b = Muli.between(-1, 2), c = Muli.between(0, 2);
            return Muli.merge(() -> method.of(a, b, c));
        }).length;
        List<String> missing = new ArrayList<>(plain);
        merged.removeIf(missing::remove);
        boolean agree = missing.isEmpty() && merged.isEmpty() && values <= 1;
        System.out.println(agree ? "agree" : "f" + number + ": " + values + " paths; lacks " + missing + " and has " + merged);
    }
`;
