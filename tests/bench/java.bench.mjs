// Programs without search, beside HotSpot's interpreter.
import { classesOf, compare, muli, time } from './measure.mjs';

export default () =>
  ['calls', 'arrays', 'collections', 'strings'].map((part) => {
    const program = ['-cp', classesOf('Plain.java'), 'Plain', part];
    return compare(
      `Plain Java: ${part}`,
      time([muli, 'run', ...program]),
      '`java -Xint`',
      time(['java', '-Xint', ...program]),
      1,
    );
  });
