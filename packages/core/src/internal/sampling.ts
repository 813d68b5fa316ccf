// Simulating and replaying outside core: the number of runs, seeded numbers, and hindsight under a budget.
// It is not public: it may change in any release.
export { defaultRuns, MAX_RUNS } from '../evaluation/compare';
export { searchHindsight } from '../evaluation/inspect';
export { randomStream } from '../game/draws';
