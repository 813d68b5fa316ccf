// A problem in flat arrays: its demand, its constraints and their rows.
// It is not public: it may change in any release.

export { coveringNodes, coverRange } from '../base/segment-tree';
export {
  buildConstraints,
  type Constraints,
  findLoops,
  knownRows,
  overlapCapacities,
  type Stretches,
  type Supply,
  spareUnits,
} from '../model/constraints';
export { arrivalMass, type Demand, DemandBuilder, massAbove, outcomesOf, surplus } from '../model/demand';
export { searchD2, sharingGraph } from '../model/graphs';
export { listEdges, MAX_CONFLICTS } from '../model/input';
export { OutrightSums } from '../model/outright';
export {
  type Cut,
  elementPrices,
  type Rows,
  rowLoads,
  rowMembers,
  selectRows,
  withCuts,
} from '../model/rows';
