// The number of runs in a simulation, for those who share them among threads.
// It is not public: it may change in any release.

export { defaultRuns, MAX_RUNS } from '../evaluation/compare';
