import { parentPort, workerData } from 'node:worker_threads';
import { withPolicies } from './problems';
import type { Task } from './threads';

const { pricing, policies, ...options } = workerData as Task;
parentPort?.postMessage(await withPolicies(pricing, {}).evaluate(policies, options));
