// A limit of the form "at most so many of these agents" can be a set of a laminar matroid, or a resource that each of
// them holds throughout. This finds such limits, however they are written, and writes them the other way.
import type { MatroidSpec, ProblemFile, QuotaSpec, WithCalendars } from './file';
import type { Model } from './model';
import { type Problem, parseProblem } from './problem';
import { writeProblem } from './write';

export interface Limit extends QuotaSpec {
  readonly name: string;
  readonly written: 'matroid' | 'resource' | 'conflicts';
}

function quotasOf(matroid: MatroidSpec | undefined, ids: readonly string[]): readonly QuotaSpec[] | undefined {
  if (matroid?.type === 'uniform') return [{ members: ids, capacity: matroid.rank }];
  if (matroid?.type === 'partition') return matroid.parts;
  return matroid?.type === 'laminar' ? matroid.sets : matroid?.type === 'free' ? [] : undefined;
}

/** The resources that have no calendar and no held booking, and whose users each hold one unit at a common moment. */
function resourceLimits({ resources, calendars, held, supply, ids }: Model): Limit[] {
  const found = resources.map(() => ({ members: [] as string[], from: -Infinity, to: Infinity, plain: true }));
  for (const { holds } of held) for (const { resource } of holds) found[resource].plain = false;
  ids.forEach((id, t) => {
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      const own = found[supply.useResource[use]];
      own.plain &&= own.members.at(-1) !== id && (supply.useUnits?.[use] ?? 1) === 1;
      [own.from, own.to] = [Math.max(own.from, supply.useFrom[use]), Math.min(own.to, supply.useTo[use])];
      own.members.push(id);
    }
  });
  return found.flatMap(({ members, from, to, plain }, r): Limit[] => {
    const { capacity, entries } = calendars[r];
    return plain && from < to && entries.length === 0 && members.length > 0
      ? [{ name: resources[r], written: 'resource', members, capacity }]
      : [];
  });
}

/** The groups of agents who all conflict with each other, and with no one else. */
function cliquesOf(conflicts: NonNullable<ProblemFile['conflicts']>): string[][] {
  const around = new Map<string, Set<string>>();
  for (const [a, b] of conflicts.flatMap(([u, v]) => [
    [u, v],
    [v, u],
  ]))
    around.set(a, (around.get(a) ?? new Set([a])).add(b));
  const groups = new Map<string, string[]>();
  for (const [id, others] of around) {
    const key = JSON.stringify([...others].sort());
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(id);
  }
  return [...groups.values()].filter((group) => group.length === around.get(group[0])?.size);
}

export class Limits {
  readonly all: readonly Limit[];
  private readonly file: WithCalendars<ProblemFile>;

  constructor(private readonly problem: Problem) {
    this.file = writeProblem(problem);
    const quotas = quotasOf(this.file.matroid, problem.ids);
    let prefix = '';
    while (
      problem.model.resources.some((name) => name.startsWith(`${prefix}set `) || name.startsWith(`${prefix}clique `))
    )
      prefix += '_';
    // Another limit seldom leaves a matroid of any other family a matroid.
    this.all = !quotas
      ? []
      : [
          ...quotas.map(
            (quota, i): Limit => ({
              ...quota,
              members: [...new Set(quota.members)],
              name: `${prefix}set ${i + 1}`,
              written: 'matroid',
            }),
          ),
          ...resourceLimits(problem.model),
          ...cliquesOf(this.file.conflicts ?? []).map(
            (members, i): Limit => ({ members, capacity: 1, name: `${prefix}clique ${i + 1}`, written: 'conflicts' }),
          ),
        ];
  }

  /** The same problem, with just these limits in the matroid. They must be nested or disjoint. */
  divide(inMatroid: readonly Limit[]): Problem {
    const { file, problem } = this;
    const [leaving, joining] = [
      inMatroid.filter(({ written }) => written !== 'matroid'),
      this.all.filter((limit) => limit.written === 'matroid' && !inMatroid.includes(limit)),
    ];
    if (leaving.length + joining.length === 0) return problem;
    const gone = new Set(leaving.map(({ name }) => name));
    const freed = new Set(leaving.flatMap(({ written, members }) => (written === 'conflicts' ? members : [])));
    const added = new Map(problem.ids.map((id) => [id, [] as { resource: string }[]]));
    for (const { name, members } of joining) for (const id of members) added.get(id)?.push({ resource: name });
    const divided = parseProblem({
      ...file,
      resources: Object.fromEntries([
        ...Object.entries(file.resources ?? {}).filter(([name]) => !gone.has(name)),
        ...joining.map(({ name, capacity }) => [name, { capacity }]),
      ]),
      conflicts: file.conflicts?.filter(([id]) => !freed.has(id)),
      matroid: { type: 'laminar', sets: inMatroid.map(({ members, capacity }) => ({ members, capacity })) },
      agents: file.agents.map((agent) => ({
        ...agent,
        values: [],
        uses: [...(agent.uses ?? []).filter(({ resource }) => !gone.has(resource)), ...(added.get(agent.id) ?? [])],
      })),
    });
    const { values, virtual } = problem.model;
    return { ...divided, model: { ...divided.model, values, virtual, divided: true } };
  }
}
