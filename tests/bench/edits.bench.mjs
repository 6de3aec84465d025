// The language server's memory, and its helper's, stay flat over many edits.
import { readFileSync } from 'node:fs';
import { Editor, project } from '../support/language-client.mjs';
import { here, megabytes } from './measure.mjs';

const [FEW, MANY] = [2000, 10000];
const GROWTH = 1.1;
const FILE = 'Coins.muli';

/** @param {number | undefined} id */
const resident = (id) => 1024 * Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]);

export default async () => {
  const text = readFileSync(here(`../../examples/${FILE}`), 'utf8');
  const editor = await Editor.start(project({ [FILE]: text }));
  const sizes = [];
  for (let edit = 1; edit <= MANY; edit++) {
    editor.received.length = 0;
    // Every name is new, and every third text has an error.
    await editor.open(FILE, `${text}class Extra${edit} { int field${edit} = ${edit % 3 ? edit : 'true'}; }`);
    if (edit % 10 === 0) await editor.ask('semanticTokens/full', FILE);
    if (edit === FEW || edit === MANY) sizes.push([resident(editor.process.pid), resident(editor.children()[0])]);
  }
  await editor.stop();
  const [few, many] = sizes;
  return ['the language server', 'its javac helper'].map((name, i) => ({
    work: `Memory of ${name} after 10,000 edits`,
    muli: megabytes(many[i]),
    peer: `2,000 edits: ${megabytes(few[i])}`,
    ratio: many[i] / few[i],
    target: `≤ ${GROWTH}×`,
    met: many[i] / few[i] <= GROWTH,
  }));
};
