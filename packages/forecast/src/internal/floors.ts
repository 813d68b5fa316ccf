// How nightly floors are judged, for the command line's report and the pages. It is not public.

export { isDear } from '../calendar/dear';
