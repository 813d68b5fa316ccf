// Generators that add units, calendars, held bookings and cancellations to the plain problems and auctions.
import fc from 'fast-check';
import { auctions, int, listOf, problems } from './generators';

const SHAPES = ['server', 'advance', 'pool', 'pools', 'graph', 'mixed', 'chain', 'fork'];
const units = fc.constantFrom(1, 1, 1, 2, 2, 3);
export const stretch = fc.tuple(int(0, 9), int(1, 6)).map(([from, length]) => ({ from, to: from + length }));
const chances = fc.constantFrom([], [], [0.25], [0.5], [0.25, 0.5], [0.875], [1]);

/** Chances at times after `made`, and no later than the first start. */
const cancelsOf = (made, uses) =>
  fc.tuple(chances, listOf(2, int(1, 5))).map(([probabilities, waits]) => {
    const start = Math.min(...uses.map(({ from = Infinity }) => from));
    return probabilities
      .map((probability, i) => ({ at: Math.min(made + waits[i], start), probability }))
      .filter(({ at }) => at > made);
  });

const withUnits = (element) =>
  listOf(element.uses.length, units).map((drawn) => ({
    ...element,
    uses: element.uses.map((use, i) => ({ ...use, units: drawn[i] })),
  }));

function supply(file, mayCancel) {
  const names = Object.keys(file.resources);
  const entry = fc.tuple(stretch, int(0, 4)).map(([times, capacity]) => ({ ...times, capacity }));
  const resource = (given) => {
    const { capacity: usual = given, upgradesTo } = given;
    return fc.tuple(int(0, usual > 1 ? 2 : 0), fc.array(entry, { maxLength: 2 })).map(([more, calendar]) => {
      const capacity = usual + more;
      return calendar.length > 0 || upgradesTo ? { capacity, calendar, ...(upgradesTo && { upgradesTo }) } : capacity;
    });
  };
  const booking = () =>
    fc.tuple(fc.constantFrom(...names), stretch, units).chain(([name, times, count]) => {
      const uses = [{ resource: name, ...times, units: count }];
      return mayCancel ? cancelsOf(-1, uses).map((cancels) => ({ uses, cancels })) : fc.constant({ uses });
    });
  return fc.record({
    resources: fc.record(Object.fromEntries(names.map((name) => [name, resource(file.resources[name])])), {
      noNullPrototype: true,
    }),
    held:
      names.length > 0
        ? fc.array(booking(), { maxLength: 2 }).map((all) => all.map((one, i) => ({ id: `h${i}`, ...one })))
        : fc.constant([]),
  });
}

/** Two in three have a free matroid, and may have cancellations. The agents of a slot ask together. */
export const businesses = ({ most = 5 } = {}) =>
  fc.constantFrom(true, true, false).chain((mayCancel) =>
    problems({ shapeNames: SHAPES, families: mayCancel ? ['free'] : undefined, most }).chain((file) => {
      const agents = file.agents.map((agent) => {
        const { at } = file.agents.find((other) => other === agent || (agent.slot && other.slot === agent.slot));
        return fc
          .tuple(withUnits(agent), mayCancel ? cancelsOf(at, agent.uses) : fc.constant([]))
          .map(([drawn, cancels]) => ({ ...drawn, at, cancels }));
      });
      return fc
        .tuple(fc.tuple(...agents), supply(file, mayCancel))
        .map(([list, rest]) => ({ ...file, ...rest, agents: list }));
    }),
  );

export const auctionBusinesses = () =>
  auctions({ shapeNames: SHAPES, mostItems: 3 }).chain((file) => {
    const bidders = file.agents
      .slice(0, 4)
      .map((bidder) => fc.tuple(...bidder.items.map(withUnits)).map((items) => ({ ...bidder, items })));
    return fc
      .tuple(fc.tuple(...bidders), supply(file, false))
      .map(([list, rest]) => ({ ...file, ...rest, agents: [...list, ...file.agents.slice(4)] }));
  });
