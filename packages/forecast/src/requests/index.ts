// The one door between reading a log and forecasting from it.
export { MOST_TYPES } from '../columns/resources';
export { serialAsDate } from '../table/serial-dates';
export { says, wordsOf } from '../table/words';
export { loadLog, loadPreview, previewLog, readLog } from './read';
export { groupByResource, type LogSummary, peakOf, summariseLog } from './summary';
export type { Log, LoggedRequest, LogReading } from './types';
