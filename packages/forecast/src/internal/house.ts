// What a log suggests for its settings, for the command line and the demo. It is not public.

export { warnOfCapacity } from '../demand/capacities';
export { type House, suggestHouse } from '../demand/house';
export { checkHouse, type Draft, pinned, type Read, splitLog } from '../settings/draft';
