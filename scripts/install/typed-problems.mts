// A problem with distributions and calendars can be typed, so that its typos do not compile. It is never run.
import { type AgentSpec, type Distribution, type ProblemFile, parseProblem, type WithCalendars } from '@prophet/core';

type File = WithCalendars<ProblemFile<Distribution>>;

const file: File = {
  version: 1,
  resources: { van: 1, room: { capacity: 8, calendar: [{ from: 5, to: 7, capacity: 6 }] } },
  agents: [
    { id: 'a', values: [{ value: 80, probability: 0.4 }] },
    { id: 'b', values: { distribution: 'normal', mean: 80, sd: 5, probability: 0.5 } },
    { id: 'c', values: { distribution: 'samples', samples: [70, 90] } },
  ],
};
parseProblem(file);
export const widen = (plain: ProblemFile): File => plain;

export const typos: AgentSpec<Distribution>[] = [
  // @ts-expect-error The distribution's name is misspelt.
  { id: 'a', values: { distribution: 'exponental', mean: 1 } },
  // @ts-expect-error An optional key is misspelt.
  { id: 'a', values: { distribution: 'exponential', mean: 1, probabilty: 0.5 } },
  // @ts-expect-error The parameter belongs to another distribution.
  { id: 'a', values: { distribution: 'exponential', mean: 1, sd: 1 } },
  // @ts-expect-error A parameter is missing.
  { id: 'a', values: { distribution: 'normal', mean: 1 } },
  // @ts-expect-error A key of an outcome is misspelt.
  { id: 'a', values: [{ valu: 1, probability: 1 }] },
];

// @ts-expect-error The calendar's key is misspelt.
export const calendar: File = { version: 1, resources: { room: { capacity: 8, calender: [] } }, agents: [] };

parseProblem({
  version: 1,
  // @ts-expect-error With `satisfies`, a typo is caught in the call itself.
  agents: [{ id: 'a', values: { distribution: 'exponental', mean: 1 } }],
} satisfies File);
