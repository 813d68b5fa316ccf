// How nightly floors are judged and grouped, for the command line's report and the pages. It is not public.

export { highestOf, isDear } from '../calendar/dear';
export { groupByResource } from '../requests/summary';
