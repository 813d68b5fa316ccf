// Sharing the runs of a simulation among threads, and joining their results.
// It is not public: it may change in any release.

export { estimate } from '../base/estimate';
export { defaultRuns, MAX_RUNS } from '../evaluation/compare';
