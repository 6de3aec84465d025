// What the modelling examples print keeps their rules, and is as good as what exhaustive searches of our own find.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { example, lines, output } from "../support/muli.mjs";

const source = (name) => readFileSync(example(name), "utf8");
const printed = async (name) => lines(await output(["run", example(name)]));

function* orders(items) {
  if (items.length === 0) yield [];
  for (const item of items) for (const rest of orders(items.filter((other) => other !== item))) yield [item, ...rest];
}

test("the delivery round is the shortest that reaches each shop in time", async () => {
  const [depot, ...shops] = [...source("Deliveries.muli").matchAll(/new Place\("(\w+)", (-?\d+), (-?\d+), (\d+)\)/g)].map(
    ([, name, ...numbers]) => ({ name, x: Number(numbers[0]), y: Number(numbers[1]), closes: Number(numbers[2]) }),
  );
  function minutes(round) {
    let [time, at] = [0, depot];
    for (const place of round) {
      time += Math.abs(place.x - at.x) + Math.abs(place.y - at.y);
      if (time > place.closes) return Infinity;
      at = place;
    }
    return time;
  }
  let best = Infinity;
  for (const order of orders(shops)) best = Math.min(best, minutes([...order, depot]));
  const stops = await printed("Deliveries.muli");
  const round = stops.map((line) => [depot, ...shops].find(({ name }) => line.startsWith(`${name} `)));
  assert.equal(new Set(round).size, shops.length + 1);
  assert.equal(minutes(round), best);
  assert.equal(stops.at(-1), `depot after ${best} minutes`);
});

/** Whether the jobs can end before `limit`. Some optimal schedule begins each step as early as its order allows. */
function endsBefore(limit, jobs, ready, free) {
  const next = jobs.flatMap(([step], job) => (step ? [{ ...step, job, start: Math.max(ready[job], free[step.machine] ?? 0) }] : []));
  if (jobs.some((steps, job) => steps.reduce((time, { minutes }) => time + minutes, ready[job]) >= limit)) return false;
  if (next.length === 0) return true;
  const first = next.reduce((one, other) => (one.start + one.minutes <= other.start + other.minutes ? one : other));
  return next
    .filter(({ machine, start }) => machine === first.machine && start < first.start + first.minutes)
    .some(({ job, machine, start, minutes }) => {
      const replacing = (items, item) => items.map((each, index) => (index === job ? item : each));
      return endsBefore(limit, replacing(jobs, jobs[job].slice(1)), replacing(ready, start + minutes), { ...free, [machine]: start + minutes });
    });
}

test("the job shop's schedule can be worked, and none ends sooner", async () => {
  const jobs = [...source("JobShop.muli").matchAll(/^ +\{new Step.*/gm)].map(([line]) =>
    [...line.matchAll(/"(\w+)", (\d+)/g)].map(([, machine, minutes]) => ({ machine, minutes: Number(minutes) })),
  );
  const all = await printed("JobShop.muli");
  const tasks = all.slice(0, -1).map((line) => /job (\d+): (\w+) (\d+)-(\d+)/.exec(line)).map(([, job, machine, start, end]) => ({ job, machine, start: Number(start), end: Number(end) }));
  assert.deepEqual(tasks.map(({ machine, start, end }) => ({ machine, minutes: end - start })), jobs.flat());
  tasks.forEach((task, index) => {
    for (const earlier of tasks.slice(0, index)) {
      if (earlier.job === task.job) assert.ok(earlier.end <= task.start);
      if (earlier.machine === task.machine) assert.ok(earlier.end <= task.start || task.end <= earlier.start);
    }
  });
  const finish = Math.max(...tasks.map(({ end }) => end));
  assert.equal(all.at(-1), `done after ${finish} minutes`);
  const possible = (limit) => endsBefore(limit, jobs, jobs.map(() => 0), {});
  assert.deepEqual([possible(finish), possible(finish + 1)], [false, true]);
});

test("the timetable has no clash, and no more afternoons than the busiest teacher needs", async () => {
  const courses = [...source("Timetable.muli").matchAll(/new Course\("(\w+)", "(\w+)", "(\w+)", (\d+)\)/g)];
  const away = { Austen: ["Mon", "Fri"], Schumann: ["Mon", "Tue", "Wed"] };
  const all = await printed("Timetable.muli");
  const taken = [];
  let afternoons = 0;
  courses.forEach(([, subject, teacher, group, lessons], index) => {
    const [title, list] = all[index].split(": ");
    const slots = list.split(" ");
    const days = new Set(slots.map((slot) => slot.slice(0, 3)));
    assert.deepEqual([title, slots.length, days.size], [`${group} ${subject}`, Number(lessons), Number(lessons)]);
    assert.ok(!away[teacher]?.some((day) => days.has(day)));
    taken.push(...slots.flatMap((slot) => [teacher + slot, group + slot]));
    afternoons += slots.filter((slot) => Number(slot[3]) > 2).length;
  });
  assert.equal(new Set(taken).size, taken.length);
  const noether = courses.filter((course) => course[2] === "Noether").reduce((sum, course) => sum + Number(course[4]), 0);
  assert.equal(afternoons, noether - 10);
  assert.equal(all.at(-1), `${afternoons} afternoon lessons`);
});
