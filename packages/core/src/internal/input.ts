// Reading what users give, and wording its faults the same way everywhere.
// It is not public: it may change in any release.
export { formatCount } from '@prophet/lp/internal/work';
export { checkMade, checkOptions } from '../base/arguments';
export { check, checkLimit, choices, invalid, placeOf, show } from '../base/faults';
export { bisect } from '../base/search';
export { decodeUnicode, encodingOf, MAX_FILE_BYTES, parseJson } from '../base/text';
export { parseIso, type TimeKind, writeTime, zoneOf } from '../base/time';
export { MAX_ELEMENTS, PROBLEM_LISTS } from '../problem/reader';
