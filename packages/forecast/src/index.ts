export { ProphetError } from '@prophet/core';
export { type Backtest, type BacktestOptions, backtest, type Replay } from './backtest';
export { type FitOptions, type Forecast, fit } from './fit';
export { loadLog, loadPreview, previewLog, readLog } from './log';
export type { DateOrder } from './log/dates';
export type { Decimal } from './log/numbers';
export type { Columns, Log, LoggedRequest, LogOptions, LogReading, TimeUnit } from './log/types';
export { type LogSummary, summariseLog } from './summary';
export type { Cycle, WindowOptions } from './window';
