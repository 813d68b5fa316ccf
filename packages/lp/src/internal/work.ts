// Doing long work: pacing it, remembering it, and reporting its size.
// It is not public: it may change in any release.
export { cached } from '../cached';
export { formatCount } from '../errors';
export { Pacer } from '../work';
