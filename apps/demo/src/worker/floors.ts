import type { PolicyOptions } from '@prophet/core';
import { calendarAsCsv, loadLog, nightlyFloors } from '@prophet/forecast';
import { nested } from '@prophet/forecast/internal/settings';
import type { Order } from './reading';

export async function findFloors({ bytes, settings, times }: Order, work: PolicyOptions) {
  const log = await loadLog(bytes, nested(settings));
  const { forecast, ...floors } = await nightlyFloors(log, { ...settings, ...times, ...work });
  return { ...floors, warnings: forecast.warnings ?? [], csv: calendarAsCsv(floors) };
}
