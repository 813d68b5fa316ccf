// The baseline: read a problem file, and hand Definition 5 to HiGHS as the paper writes it, with default options.
// usage: node bench/baseline.mjs PROBLEM
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';
import { definition5 } from './definition5.mjs';

const { cost, upper, limits, indices, starts } = definition5(JSON.parse(readFileSync(process.argv[2], 'utf8')));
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
