// The baseline: read a problem file, and hand Definition 5 to HiGHS as the paper writes it, with default options.
// There is a column for each value, and a row (15) for each agent and each resource that she uses.
// usage: node bench/baseline.mjs PROBLEM
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';

const { agents, resources, matroid } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const [cost, upper, limits, indices, starts] = [[], [], [], [], [0]];
const columnsOf = new Map();
const running = new Map(Object.keys(resources).map((name) => [name, []]));

function addRow(ids, limit) {
  for (const id of ids) for (const column of columnsOf.get(id)) indices.push(column);
  starts.push(indices.length);
  limits.push(limit);
}

for (const { id, values, uses } of agents) {
  columnsOf.set(
    id,
    values.map(({ value }) => cost.push(value) - 1),
  );
  for (const { probability } of values) upper.push(probability);
  for (const { resource, from, to } of uses) {
    running.set(resource, [...running.get(resource).filter((other) => other.to > from), { id, to }]);
    addRow(
      running.get(resource).map((other) => other.id),
      resources[resource],
    );
  }
}
for (const { members, capacity } of matroid?.sets ?? []) addRow(members, capacity);

const highs = await loadHighs();
const shape = { numRows: limits.length, numCols: cost.length };
const model = highs.createModel({
  ...shape,
  sense: highs.constants.objectiveSense.maximize,
  colCost: cost,
  colLower: new Float64Array(cost.length),
  colUpper: upper,
  rowLower: limits.map(() => -Infinity),
  rowUpper: limits,
  matrix: {
    format: 'csr',
    ...shape,
    starts,
    indices: new Int32Array(indices),
    values: new Float64Array(indices.length).fill(1),
  },
});
model.options.set({ output_flag: false });
model.run();
console.log(
  JSON.stringify({ certificate: { planValue: model.getObjectiveValue(), upperBound: model.getObjectiveValue() } }),
);
model.dispose();
