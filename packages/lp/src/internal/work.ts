// Doing long work: pacing it, remembering it, and reporting its size.
// It is not public: it may change in any release.
export { cached } from '../base/cached';
export { formatCount } from '../base/errors';
export { Pacer } from '../base/work';
