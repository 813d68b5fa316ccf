import type { PolicyOptions } from '@prophet/core';
import { calendarAsCsv, loadLog, nightlyFloors } from '@prophet/forecast';
import { nested } from '@prophet/forecast/internal/settings';
import type { Order } from './backtest';

export async function findFloors({ bytes, settings }: Order, work: PolicyOptions) {
  const log = await loadLog(bytes, nested(settings));
  const { forecast, ...floors } = await nightlyFloors(log, { ...settings, ...work });
  return { ...floors, warnings: forecast.warnings ?? [], csv: calendarAsCsv(floors) };
}
