// What the other Prophet packages build on. It is not public: it may change in any release.
export * from './constraints';
export * from './demand';
export { formatCount } from './errors';
export * from './program';
export * from './relaxation';
export * from './rows';
export * from './separator';
export { listEdges, MAX_CONFLICTS } from './solve';
export { Pacer } from './work';
