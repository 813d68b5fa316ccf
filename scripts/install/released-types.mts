// Uses of the released types that a narrower or a wider type would break. It is compiled, and never run.
import {
  type AgentSpec,
  type Distribution,
  type Outcome,
  type Problem,
  type ProblemFile,
  parseProblem,
  type WithCalendars,
} from '@prophet/core';
import { fromEdges, fromLabels, union as graphUnion } from '@prophet/graph';
import { directSum, free, labelled, union } from '@prophet/matroid';

// An agent's values are a list, unless a program asks for more.
export const valuesOf = (agent: AgentSpec): number[] => agent.values.map(({ value }) => value);
export const firstOf = (file: ProblemFile): readonly Outcome[] => file.agents[0].values;
export const countOf = (file: WithCalendars<ProblemFile>): number => file.agents[0].values.length;
export interface Guest extends AgentSpec {
  values: Outcome[];
}
declare module '@prophet/core' {
  interface AgentSpec {
    note?: string;
  }
}

// Any object may be parsed, however little its type says.
const widened = { version: 1, agents: [{ id: 'a', values: { distribution: 'exponential', mean: 1 } }] };
parseProblem(widened);
parseProblem({ ...widened, version: Number('1') });
export const fromObject = (source: object) => parseProblem(source);
export const fromRecord = (source: Record<string, unknown>) => parseProblem(source);
export const fromAgents = (agents: unknown) => parseProblem({ version: 1, agents });
export const fromGeneric = <Source extends object>(source: Source) => parseProblem(source);
export const fromName = <Name extends Distribution['distribution']>(distribution: Name, rest: object) =>
  parseProblem({ version: 1, agents: [{ id: 'a', values: { distribution, ...rest } }] });
export const read: (source: object | string) => Problem = parseProblem;
export const source: Parameters<typeof parseProblem>[0] = widened;

// What is made from labelled matroids and graphs has the plain type, so its variable can take any other.
export let matroid = union(labelled(free(1), 'a'));
matroid = free(1);
export let sum = directSum(labelled(free(1), 'a'));
sum = free(1);
export let graph = graphUnion(fromLabels('a', []));
graph = fromEdges(1, []);
