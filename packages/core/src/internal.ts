// What the other Prophet packages build on. It is not public: it may change in any release.
export { formatCount } from '@prophet/lp/internal';
export { isTooLarge } from './evaluation/budget';
export * from './problem/faults';
export * from './problem/text';
