// The settings file and the questions of `prophet init`, for the command line and the demo. It is not public.

export { parseMerges } from '../requests/merges';
export { type Answer, added, answersTo } from '../settings/answers';
export { nested, overruledBy, parseSettings, type Settings, type SettingsFile, settingsText } from '../settings/file';
