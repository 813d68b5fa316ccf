import { numberIn } from '../address';

export const SEEDS = { min: 0, max: 999_999, start: 3 };

export function SeedField({ seed, change }: { seed: number; change(seed: number): void }) {
  return (
    <div class="row">
      <label class="field seed">
        Seed
        <input
          type="number"
          min={SEEDS.min}
          max={SEEDS.max}
          value={seed}
          onChange={(event) => change(numberIn(event.currentTarget.value, SEEDS))}
        />
      </label>
      <button type="button" onClick={() => change((seed + 1) % (SEEDS.max + 1))}>
        Another draw
      </button>
    </div>
  );
}
