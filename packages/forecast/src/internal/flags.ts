// For a program with a command line: this library's options as flags and settings, and its messages in those terms.
// It is not public, and only the command line's bundle has it.
export { CHOICES, flagOf, mergeOptions, overruled, withFlags } from '../base/options';
