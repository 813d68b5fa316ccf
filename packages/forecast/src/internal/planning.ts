// What the service shares with a backtest, so that all plan and price alike.
// It is not public, and only the command line's bundle has it.

export { checkZone, instantOf, offsetAt } from '../base/zones';
export { checkLengths } from '../calendar';
export { csvOf } from '../calendar/csv';
export { floorOf } from '../calendar/floor';
export { type Cell, cellsOf, nightly, type Pattern, patternOf, startsOf } from '../calendar/grid';
export { explainNights, yearOf } from '../calendar/nights';
export { floorsOf } from '../calendar/stretches';
export { type UsualRates, usualRatesOf } from '../calendar/usual';
export { describeLost, thinHistory } from '../demand/account';
export { type CancelModel, chancesOf } from '../demand/cancelling';
export { capacitiesOf, warnOfCapacity } from '../demand/capacities';
export { goneAt, knownWhen, madeAt, onlyDays } from '../demand/knowledge';
export { cutAtEnd, type Outlook, outlookOf } from '../demand/outlook';
export { presentOf } from '../demand/present';
export { planPolicy, pricePlan } from '../demand/problem';
export { splitStrays } from '../demand/strays';
export { specsOf, upgradesOf } from '../demand/upgrades';
export { dayLength, exportedAt, horizonOf, midnight, readBound, usualReplan } from '../demand/window';
