// What the service and the command line share with a backtest, so that all plan and price alike.
// It is not public, and only the command line's bundle has it.

export { checkZone, instantOf, offsetAt } from '../base/zones';
export { checkLengths } from '../calendar';
export { csvOf } from '../calendar/csv';
export { type Cell, cellsOf, nightly, type Pattern, patternOf, startsOf } from '../calendar/grid';
export { expectedIn } from '../calendar/nights';
export { floorsOf, isDear } from '../calendar/stretches';
export { type UsualRates, usualRateOf, usualRatesOf } from '../calendar/usual';
export { describeLost, thinHistory } from '../demand/account';
export { type CancelModel, chancesOf } from '../demand/cancelling';
export { capacitiesOf } from '../demand/capacities';
export { type House, suggestHouse } from '../demand/house';
export { goneAt, knownWhen, madeAt, onlyDays } from '../demand/knowledge';
export { type Outlook, outlookOf } from '../demand/outlook';
export { presentOf } from '../demand/present';
export { planPolicy, pricePlan } from '../demand/problem';
export { splitStrays } from '../demand/strays';
export { specsOf, upgradesOf } from '../demand/upgrades';
export { dayLength, exportedAt, horizonOf, midnight, readBound, usualReplan } from '../demand/window';
