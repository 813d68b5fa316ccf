// Replays the draws that it can claim, from the first on.
import { parentPort, workerData } from 'node:worker_threads';
import { replayDraw } from '@prophet/forecast/internal/draws';
import { claim, type Shared } from './draws';

const { draws, claims } = workerData as Shared;
for (const [position, draw] of draws.entries())
  if (claim(claims, position)) parentPort?.postMessage({ position, result: await replayDraw(draw) });
