// The replays of a backtest that another thread can make.
// It is not public, and only the command line's bundle has it.
export { type Draw, type DrawResult, replayDraw } from '../replay/estimate';
