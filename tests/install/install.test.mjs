// The package, unpacked at a place of its own, with nothing of the build in reach.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { executable, folderWith, jdks, lines, root, succeed } from "../support/muli.mjs";

async function runsAndDebugs(prefix, options) {
  const muli = join(prefix, "bin/muli");
  const examples = join(prefix, "share/muli/examples");
  assert.equal(await succeed(muli, ["run", join(examples, "SendMoreMoney.muli")], options), "9567 + 1085 = 10652\n");
  assert.match(await succeed(join(examples, "demo"), [muli], options), /second == 0[^]*true[^]*false/);
  const data = lines(await succeed(muli, ["doctor"], options)).filter((line) => line.startsWith("Data"));
  assert.ok(data.length > 0 && data.every((line) => line.includes(prefix)), data.join("\n"));
}

test("the Debian package", async (t) => {
  const folder = folderWith(t);
  const options = { cwd: folder, env: { XDG_CACHE_HOME: join(folder, "cache") } };
  const deb = (await succeed(join(root, "packaging/build-deb"), [dirname(executable), folder])).trim();
  await succeed("dpkg-deb", ["--extract", deb, join(folder, "unpacked")]);
  const prefix = join(folder, "moved");
  renameSync(join(folder, "unpacked/usr"), prefix);

  await t.test("names what it needs", async () => {
    const needs = await succeed("dpkg-deb", ["--field", deb, "Depends"]);
    for (const name of ["libgc1", "libjansson4", "libuv1", "libz3-4", "zlib1g", "jdk-headless"]) assert.ok(needs.includes(name), needs);
  });

  await t.test("runs and debugs an example", () => runsAndDebugs(prefix, options));

  await t.test("has a manual with every option, and completion", async () => {
    const manual = await succeed("gzip", ["-dc", join(prefix, "share/man/man1/muli.1.gz")]);
    const flags = (await succeed(executable, ["--help"])).match(/(?<=^ {2}(-\w+, )?)--[a-z-]+/gm);
    assert.ok(flags.length > 20);
    for (const flag of flags) assert.match(manual, new RegExp(`^\\.B .*${flag.replaceAll("-", "\\\\-")}`, "m"));
    const complete = (words) =>
      succeed("bash", ["-c", `. "$0"; COMP_WORDS=(${prefix}/bin/muli ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _muli; echo "\${COMPREPLY[@]}"`, join(prefix, "share/bash-completion/completions/muli")]);
    assert.equal(await complete("s"), "search split\n");
    assert.equal(await complete("search --st"), "--strategy --stats --stream-limit\n");
    assert.equal(await complete("search --strategy i"), "iddfs\n");
  });

  await t.test("lets a C program embed the VM with a strategy of its own", async () => {
    const description = readdirSync(prefix, { recursive: true }).find((name) => name.endsWith("muli.pc"));
    const ask = async (...words) => (await succeed("pkg-config", [...words, join(prefix, description)])).trim();
    const source = join(prefix, "share/muli/examples/embed/rightmost.c");
    await succeed("cc", ["-Wall", "-Werror", source, ...(await ask("--cflags", "--libs")).split(" "), "-o", "rightmost"], options);
    await succeed(join(prefix, "bin/muli"), ["compile", "--jdk", jdks()[0].home, "-d", "classes", join(prefix, "share/muli/examples/Coins.muli")], options);
    const env = { LD_LIBRARY_PATH: await ask("--variable=libdir") };
    const printed = await succeed("./rightmost", [jdks()[0].home, await ask("--variable=api"), "classes", "Coins.pair"], { cwd: folder, env });
    assert.equal(printed, "false at 1\ntrue at 0.0\n");
    assert.doesNotMatch(readFileSync(source, "utf8"), /#include "/);
  });
});

test("an installation from a clone works with the clone gone", { skip: !existsSync(join(root, ".git")) && "not a checkout" }, async (t) => {
  const folder = folderWith(t);
  const options = { cwd: folder, env: { XDG_CACHE_HOME: join(folder, "cache") }, timeout: 900_000 };
  await succeed("git", ["clone", "--quiet", `file://${root}`, "clone"], options);
  await succeed("meson", ["setup", "clone/build", "clone", `--prefix=${folder}/prefix`, "-Doptimization=0", "-Ddebug=false", "-Dtests=disabled"], options);
  await succeed("meson", ["install", "--quiet", "-C", "clone/build"], options);
  rmSync(join(folder, "clone"), { recursive: true });
  await runsAndDebugs(join(folder, "prefix"), options);
});
