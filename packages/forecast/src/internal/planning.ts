// What the service shares with a backtest, so that both plan and price alike.
// It is not public, and only the command line's bundle has it.
export { checkLengths } from '../calendar';
export { type Pattern, patternOf, quoteCalendar, startsOf } from '../calendar/grid';
export { csvOf } from '../csv';
export { type Frame, outlookOf, problemOf } from '../outlook';
export { type CancelModel, chancesOf } from '../outlook/cancelling';
export { goneAt, madeAt, onlyDays } from '../outlook/knowledge';
export { isOnBooks, presentOf, withIds } from '../present';
export { readBound, usualReplan } from '../window';
export { instantOf, offsetAt } from '../zones';
