import { parentPort, workerData } from 'node:worker_threads';
import { withPolicies } from './problems';
import type { Task } from './threads';

const { pricing, truth, policies, ...options } = workerData as Task;
parentPort?.postMessage(await withPolicies(pricing, {}, truth).evaluate(policies, options));
