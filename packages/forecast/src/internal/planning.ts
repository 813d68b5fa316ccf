// What the service shares with a backtest, so that both plan and price alike.
// It is not public, and only the command line's bundle has it.
export { checkLengths } from '../calendar';
export { cellsOf, type Pattern, patternOf, startsOf } from '../calendar/grid';
export { capacitiesOf } from '../capacities';
export { csvOf } from '../csv';
export { type Outlook, outlookOf, problemOf } from '../outlook';
export { type CancelModel, chancesOf } from '../outlook/cancelling';
export { goneAt, knownWhen, madeAt, onlyDays } from '../outlook/knowledge';
export { presentOf } from '../present';
export { dayLength, exportedAt, midnight, readBound, usualReplan } from '../window';
export { checkZone, instantOf, offsetAt } from '../zones';
