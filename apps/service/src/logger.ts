export type Level = 'info' | 'warn' | 'error';

/** Writes one line of the service's log. */
export type Logger = (level: Level, message: string) => void;
