// Plain Java gives the output and the exit status that the JDK's own `java` gives, on every installed JDK.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { folderWith, jdks, muli, output, start, succeed } from "../support/muli.mjs";

const folder = join(import.meta.dirname, "programs");
const options = { input: "1 2 rest\nlast\n", env: { LC_ALL: "C.UTF-8", JAVA_TOOL_OPTIONS: undefined } };

for (const { release, home } of jdks()) {
  test(`JDK ${release}`, async (t) => {
    const classes = folderWith(t);
    // A name that ends in a number needs that release.
    const names = readdirSync(folder).filter((name) => release >= Number(/\d*(?=\.java)/.exec(name)[0]));
    await succeed(join(home, "bin/javac"), ["-encoding", "UTF-8", "-g", "-d", classes, ...names.map((name) => join(folder, name))], options);
    // Muli has javac write tables of source ranges, for which javac's own code does not know all of the language.
    await output(["compile", "--jdk", home, "-d", folderWith(t), ...names.map((name) => join(folder, name))]);
    for (const name of names) {
      await t.test(name, async () => {
        const target = ["-ea", "-cp", classes, name.replace(".java", "")];
        const expected = await start(join(home, "bin/java"), ["-XX:TieredStopAtLevel=1", ...target], options).done;
        assert.notEqual(expected.stdout, "");
        assert.deepEqual(await muli(["run", "--jdk", home, ...target], options), expected);
      });
    }
  });
}
