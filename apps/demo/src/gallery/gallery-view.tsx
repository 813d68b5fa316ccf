import { useMemo } from 'preact/hooks';
import { type Address, numberIn } from '../address';
import { SEEDS, SeedField } from '../parts/seed-field';
import { Solved } from '../parts/solved';
import { Status } from '../parts/status';
import { useJob } from '../worker/use-job';
import type { Example } from './example';

interface Props {
  examples: readonly Example[];
  address: Address;
  change(next: Address): void;
  edit(file: object): void;
}

export function GalleryView({ examples, address, change, edit }: Props) {
  const example = examples.find(({ id }) => id === address.example) ?? examples[0];
  const sliders = Object.entries(example.sliders);
  const settings = Object.fromEntries(sliders.map(([name, slider]) => [name, numberIn(address[name], slider)]));
  const seed = numberIn(address.seed, { ...SEEDS, start: example.seed ?? SEEDS.start });
  const input = useMemo(
    () => ({
      text: JSON.stringify(example.build(settings)),
      seed,
      options: example.options?.(settings),
      truth: example.truth?.(settings),
      rivals: example.rivals?.(settings),
    }),
    [example, seed, JSON.stringify(settings)],
  );
  const job = useJob('solve', input);
  const set = (name: string, value: number) => change({ ...address, example: example.id, [name]: String(value) });

  return (
    <div class="with-sidebar">
      <div class="intro">
        <h1>{example.title}</h1>
        <p class="lead">{example.notice(settings)}</p>
      </div>
      <form class="card controls" aria-label="Settings" onSubmit={(event) => event.preventDefault()}>
        {examples.length > 1 && (
          <fieldset class="choices">
            <legend>Example</legend>
            {examples.map(({ id, title }) => (
              <label key={id}>
                <input
                  type="radio"
                  name="example"
                  checked={id === example.id}
                  onChange={() => change({ example: id, seed: address.seed })}
                />
                {title}
              </label>
            ))}
          </fieldset>
        )}
        {sliders.map(([name, { label, min, max, step, words }]) => {
          const shown = String(settings[name]);
          if (words) {
            const on = settings[name] === 1;
            return (
              <label class="switch" key={`${example.id} ${name}`}>
                <span>{label}</span>
                <input
                  type="checkbox"
                  role="switch"
                  checked={on}
                  aria-checked={on}
                  onChange={() => set(name, on ? 0 : 1)}
                />
                <b>{words[settings[name]]}</b>
              </label>
            );
          }
          return (
            <label class="slider" key={`${example.id} ${name}`}>
              <span>{label}</span> <b aria-hidden="true">{shown}</b>
              <input
                type="range"
                min={min}
                max={max}
                step={step}
                value={settings[name]}
                aria-valuetext={shown}
                onInput={(event) => set(name, event.currentTarget.valueAsNumber)}
              />
            </label>
          );
        })}
        <SeedField seed={seed} change={(next) => set('seed', next)} />
        <button type="button" onClick={() => edit(example.build(settings))}>
          Edit as a problem file
        </button>
      </form>
      <div class="results">
        <Status job={job} />
        <Solved job={job} />
      </div>
    </div>
  );
}
