import { useEffect, useState } from 'preact/hooks';

const PLAY_MS = 1400;

/** The step that is shown, from 0 to `last`. It goes back to `start` when `steps` is replaced. */
export function useStep(steps: unknown, start: number): [number, (step: number) => void] {
  const [state, setState] = useState({ steps, step: start });
  return [state.steps === steps ? state.step : start, (step) => setState({ steps, step })];
}

export function Stepper({
  step,
  last,
  go,
  position,
}: {
  step: number;
  last: number;
  go(step: number): void;
  position: string;
}) {
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing) return;
    if (step >= last) return setPlaying(false);
    const timer = setTimeout(() => go(step + 1), PLAY_MS);
    return () => clearTimeout(timer);
  }, [playing, step, last, go]);

  function jump(next: number): void {
    setPlaying(false);
    go(Math.max(0, Math.min(last, next)));
  }
  function toggle(): void {
    if (!playing && step >= last) go(0);
    setPlaying(!playing);
  }
  return (
    <div class="stepper">
      <button type="button" class="primary" onClick={toggle}>
        {playing ? 'Pause' : 'Play'}
      </button>
      <button type="button" aria-disabled={step === 0} onClick={() => jump(step - 1)}>
        Back
      </button>
      <button type="button" aria-disabled={step === last} onClick={() => jump(step + 1)}>
        Next
      </button>
      <button type="button" aria-disabled={step === last} onClick={() => jump(last)}>
        End
      </button>
      <input
        type="range"
        aria-label="Step"
        aria-valuetext={position}
        min={0}
        max={last}
        value={step}
        onInput={(event) => jump(event.currentTarget.valueAsNumber)}
      />
      <span class="muted">{position}</span>
    </div>
  );
}
