export { ProphetError } from '@prophet/core';
export { type Backtest, type BacktestOptions, backtest, type Replay } from './backtest';
export { type FitOptions, type Forecast, fit } from './fit';
export { type Log, type LoggedRequest, type LogOptions, previewLog, readLog } from './log';
export type { Columns } from './log/columns';
export type { DateOrder } from './log/dates';
export type { Decimal } from './log/numbers';
export type { Cycle, TimeUnit, WindowOptions } from './window';
