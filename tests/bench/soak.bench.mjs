// Memory stays flat over many searches in one program.
import { classesOf, footprint, megabytes, muli } from './measure.mjs';

const GROWTH = 1.1;

export default () => {
  const [few, many] = [10000, 100000].map((count) =>
    footprint([muli, 'run', '--classpath', classesOf('Soak.muli'), 'Soak', `${count}`]),
  );
  const ratio = many.bytes / few.bytes;
  return [
    {
      work: 'Peak memory over 100,000 searches in one program',
      muli: megabytes(many.bytes),
      peer: `10,000 searches: ${megabytes(few.bytes)}`,
      ratio,
      target: `≤ ${GROWTH}×`,
      met: ratio <= GROWTH,
    },
  ];
};
