// What the other Prophet packages build on. It is not public: it may change in any release.
export * from './constraints';
export * from './demand';
export * from './dual-steps';
export { formatCount } from './errors';
export * from './integer';
export { OutrightSums } from './outright';
export * from './program';
export * from './relaxation';
export * from './rows';
export * from './separator';
export { listEdges, MAX_CONFLICTS } from './solve';
export { Pacer } from './work';
