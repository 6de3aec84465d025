// Iterative deepening lets dead ends go early, and that changes neither its solutions nor their order.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, lines, output } from "../support/muli.mjs";

// 2^19 nodes wait below the bound of 18. A path ends there or one level deeper, and a few print.
const SOURCE = `import de.wwu.muli.Muli;
public class Deep {
    static int bits() {
        int number = 0;
        for (int level = 0; level < 19 + (number & 1) && level < 20; level++) {
            boolean bit free;
            if (level == 19) System.out.print(number % 40009 == 7 && bit ? "passed " + number + "\\n" : "");
            else number = 2 * number + (bit ? 1 : 0);
            if (level == 18 && number % 40009 != 7) throw Muli.fail();
        }
        return number;
    }
}
`;

test("the order is that of the levels, in a heap that could not hold every waiting node", async (t) => {
  const program = join(folderWith(t, { "Deep.muli": SOURCE }), "Deep.muli");
  const found = lines(await output(["search", "--region", "bits", "--strategy", "iddfs", "--depth-step", 18, "--max-memory", "60M", program]));
  const numbers = Array.from({ length: 14 }, (_, index) => 7 + 40009 * index);
  assert.deepEqual(found, numbers.flatMap((number) => (number % 2 ? [`${number}`, `passed ${number}`, `${number}`] : [`${number}`])));
});
