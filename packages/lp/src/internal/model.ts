// A problem in flat arrays: its demand, its constraints and their rows.
// It is not public: it may change in any release.
export {
  buildConstraints,
  type Constraints,
  findLoops,
  knownRows,
  overlapCapacities,
  type Stretches,
  type Supply,
  spareUnits,
} from '../constraints';
export { arrivalMass, type Demand, DemandBuilder, massAbove, outcomesOf, surplus } from '../demand';
export { searchD2, sharingGraph } from '../graphs';
export { listEdges, MAX_CONFLICTS } from '../input';
export { OutrightSums } from '../outright';
export {
  type Cut,
  elementPrices,
  type Rows,
  rowLoads,
  rowMembers,
  selectRows,
  withCuts,
} from '../rows';
export { coveringNodes, coverRange } from '../segment-tree';
