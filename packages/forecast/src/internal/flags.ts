// For a program with a command line: messages of this library, with flags in place of its options.
// It is not public, and only the command line's bundle has it.
export { withFlags } from '../base/options';
