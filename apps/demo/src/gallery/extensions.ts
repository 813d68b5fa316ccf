// Examples of what goes beyond the paper's own: cancellations and groups, upgrades, revenue, a wrong forecast, and
// the order of arrival.
import type { ProblemFile, WithCalendars } from '@prophet/core';
import { type Example, outcomes, type Settings, times } from './example';

export const cancelling: Example = {
  id: 'cancelling',
  title: 'Cancellations and groups',
  sliders: {
    rooms: { label: 'Rooms', min: 2, max: 6, start: 4 },
    party: { label: 'Rooms that a party takes', min: 1, max: 4, start: 3 },
    chance: { label: 'Its chance of cancelling', min: 0, max: 0.9, step: 0.1, start: 0.5 },
    late: {
      label: 'If it cancels, it does so',
      min: 0,
      max: 1,
      start: 1,
      words: ['the next day', 'at the last moment'],
    },
  },
  notice: () =>
    'A party takes all its rooms or none, and pays nothing if it cancels. Cancelling early frees them for the later guests, so it costs little; cancelling late keeps those guests out for nothing, and the price must cover that.',
  build: ({ rooms, party, chance, late }): ProblemFile => ({
    version: 1,
    resources: { room: rooms },
    agents: [
      {
        id: `party of ${party}`,
        at: 0,
        values: outcomes([240 * party, 0.6], [160 * party, 0.4]),
        uses: [{ resource: 'room', from: 10, to: 13, units: party }],
        cancels: [{ at: late ? 8 : 1, probability: chance }],
      },
      ...times(8, (i) => ({
        id: `guest ${i + 1}`,
        at: i + 2,
        values: outcomes([150 + 10 * i, 0.5], [260, 0.2]),
        uses: [{ resource: 'room', from: 10 + (i % 2), to: 12 + (i % 2) }],
      })),
    ],
  }),
};

const hotel = ({ upgrades, rooms, rich }: Settings): WithCalendars<ProblemFile> => ({
  version: 1,
  resources: { standard: upgrades ? { capacity: rooms, upgradesTo: ['suite'] } : rooms, suite: 2 },
  agents: [
    ...times(5, (i) => ({
      id: `guest ${i + 1}`,
      values: outcomes([50 + 5 * i, 0.6], [160, 0.25]),
      uses: [{ resource: 'standard', from: 0, to: 2 }],
    })),
    ...times(2, (i) => ({
      id: `suite guest ${i + 1}`,
      values: outcomes([300, rich]),
      uses: [{ resource: 'suite', from: 0, to: 2 }],
    })),
  ],
});

export const upgrading: Example = {
  id: 'upgrades',
  title: 'Upgrades',
  sliders: {
    upgrades: { label: 'A standard guest may have a suite', min: 0, max: 1, start: 1, words: ['no', 'yes'] },
    rooms: { label: 'Standard rooms', min: 1, max: 4, start: 2 },
    rich: { label: 'Chance that a suite guest comes', min: 0.1, max: 0.9, step: 0.1, start: 0.3 },
  },
  notice: () =>
    'When the standard rooms run out, a guest can be given one of the two suites. That fills suites that would stand empty, but it may block a later guest who would pay for one, so the price of a standard room rises with that chance.',
  build: hotel,
  rivals: (settings) => ({
    'Without upgrades': { file: hotel({ ...settings, upgrades: 0 }) },
    'With upgrades': { file: hotel({ ...settings, upgrades: 1 }) },
  }),
};

/** Early guests who pay little, and then late ones who come with some chance. */
const weekend = (chance: number): ProblemFile => ({
  version: 1,
  resources: { room: 2 },
  agents: [
    ...times(3, (i) => ({
      id: `early ${i + 1}`,
      values: outcomes([60, 0.6], [110, 0.3]),
      uses: [{ resource: 'room' }],
    })),
    ...times(4, (i) => ({ id: `late ${i + 1}`, values: outcomes([300, chance]), uses: [{ resource: 'room' }] })),
  ],
});
const truthOf = ({ forecast, truth }: Settings) => (truth === forecast ? undefined : weekend(truth));
const CHANCE = { min: 0.05, max: 0.9, step: 0.05 };

export const wrongForecast: Example = {
  id: 'wrong',
  title: 'A wrong forecast',
  sliders: {
    forecast: { label: 'Forecast chance of a late guest', ...CHANCE, start: 0.5 },
    truth: { label: 'Real chance', ...CHANCE, start: 0.1 },
  },
  notice: () =>
    'The prices are made from the forecast, and the guests come by the real chance. A forecast that is too high keeps rooms for guests who never come, and one that is too low sells them too early.',
  build: ({ forecast }) => weekend(forecast),
  truth: truthOf,
  rivals: (settings) => ({
    'Priced from the forecast': { file: weekend(settings.forecast), truth: truthOf(settings) },
    'Priced from the truth': { file: weekend(settings.truth) },
  }),
};

const tickets = ({ seats, rich }: Settings): ProblemFile => ({
  version: 1,
  resources: { seat: seats },
  agents: times(7, (i) => ({
    id: `fan ${i + 1}`,
    values: outcomes([100, rich], [50, 0.35], [15, 0.65 - rich]),
    uses: [{ resource: 'seat' }],
  })),
});

export const revenue: Example = {
  id: 'revenue',
  title: 'Revenue against welfare',
  sliders: {
    revenue: { label: 'Set the prices for', min: 0, max: 1, start: 1, words: ['welfare', 'revenue'] },
    seats: { label: 'Seats', min: 1, max: 7, start: 4 },
    rich: { label: 'Chance that a fan would pay 100', min: 0.05, max: 0.6, step: 0.05, start: 0.1 },
  },
  notice: () =>
    'Prices for welfare only keep seats for those who value them most, so with room to spare they collect little. Prices for revenue leave seats empty to be paid more, and then the floor is on payments.',
  build: tickets,
  options: (settings) => ({ objective: settings.revenue ? 'revenue' : 'welfare' }),
  rivals: (settings) => ({
    'For welfare': { file: tickets(settings) },
    'For revenue': { file: tickets(settings), options: { objective: 'revenue' } },
  }),
};

const DAYS = 5;

function week({ place, worth }: Settings): ProblemFile {
  const days = times(DAYS, (i) => ({
    id: `day ${i + 1}`,
    values: outcomes([10, 0.5]),
    uses: [{ resource: 'hall', from: i, to: i + 1 }],
  }));
  const whole = { id: 'whole week', values: outcomes([worth, 0.4]), uses: [{ resource: 'hall', from: 0, to: DAYS }] };
  return { version: 1, resources: { hall: 1 }, agents: days.toSpliced(place - 1, 0, whole) };
}

export const order: Example = {
  id: 'order',
  title: 'The order of arrival',
  sliders: {
    place: { label: "The week's place in the queue", min: 1, max: DAYS + 1, start: 4 },
    worth: { label: 'What the week pays', min: 20, max: 150, step: 10, start: 60 },
  },
  notice: () =>
    'The same requests want the same hall, and only their order changes. Every day that asks before the week can block it by itself, so d2 grows and the floor falls as the week moves back.',
  build: week,
  rivals: (settings) => ({
    'The week first': { file: week({ ...settings, place: 1 }) },
    'As it is set': { file: week(settings) },
    'The week last': { file: week({ ...settings, place: DAYS + 1 }) },
  }),
};
