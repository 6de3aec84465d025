// How long a user waits before a program runs.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { classesOf, compare, here, muli, scratch, time } from './measure.mjs';

export default () => {
  const hello = ['-cp', classesOf('Hello.java'), 'Hello'];
  const source = join(scratch, 'Hello.java');
  copyFileSync(here('programs/Hello.java'), source);
  const prepare = ['sh', '-c', 'date "+// %s%N" >> "$0"', source];
  return [
    compare('Hello world', time([muli, 'run', ...hello]), '`java`', time(['java', ...hello]), 1),
    compare(
      'First run of a changed source file',
      time([muli, 'run', source], { prepare }),
      '`java File.java`',
      time(['java', source], { prepare }),
      1,
    ),
  ];
};
