import { configureSolver, type PolicyOptions, type Progress, ProphetError } from '@prophet/core';
import wasmUrl from 'highs/runtime?url';
import { runBacktest } from './backtest';
import { findFloors } from './floors';
import { inspect } from './reading';
import { solve } from './solve';

const jobs = { solve, inspect, backtest: runBacktest, floors: findFloors };
export type Jobs = typeof jobs;
export type Reply<Result> = { progress: Progress } | { result: Result; notices: string[] } | { error: string };

configureSolver({ wasmUrl });

addEventListener('message', async ({ data: { name, input } }: MessageEvent<{ name: keyof Jobs; input: never }>) => {
  const reply = (message: Reply<unknown>) => postMessage(message);
  const notices = new Set<string>();
  const work: PolicyOptions = {
    onProgress: (progress) => reply({ progress }),
    onNotice: (notice) => notices.add(notice),
  };
  try {
    reply({ result: await jobs[name](input, work), notices: [...notices] });
  } catch (error) {
    reply({ error: error instanceof ProphetError ? error.message : `Something went wrong: ${error}` });
  }
});
