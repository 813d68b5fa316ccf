// Definition 5 as the paper writes it: a column for each value, and a row (15) for each agent and each resource that she uses.

/** The program of a problem file, by rows. Every entry is 1. */
export function definition5({ agents, resources, matroid }) {
  const [cost, upper, limits, indices, starts] = [[], [], [], [], [0]];
  const columnsOf = new Map();
  const running = new Map(Object.keys(resources).map((name) => [name, []]));

  function addRow(ids, limit) {
    for (const id of ids) for (const column of columnsOf.get(id)) indices.push(column);
    starts.push(indices.length);
    limits.push(limit);
  }

  for (const { id, values, uses } of agents) {
    columnsOf.set(
      id,
      values.map(({ value }) => cost.push(value) - 1),
    );
    for (const { probability } of values) upper.push(probability);
    for (const { resource, from, to } of uses) {
      running.set(resource, [...running.get(resource).filter((other) => other.to > from), { id, to }]);
      addRow(
        running.get(resource).map((other) => other.id),
        resources[resource],
      );
    }
  }
  for (const { members, capacity } of matroid?.sets ?? []) addRow(members, capacity);

  return { cost, upper, limits, indices, starts };
}

/** The same as an MPS file in free format, which minimises. */
export function asMps({ cost, upper, limits, indices, starts }) {
  const columns = cost.map((value, j) => [` x${j} value ${-value}`]);
  limits.forEach((_, r) => {
    for (let i = starts[r]; i < starts[r + 1]; i++) columns[indices[i]].push(` x${indices[i]} r${r} 1`);
  });
  return [
    'NAME definition5 FREE',
    ['ROWS', ' N value', limits.map((_, r) => ` L r${r}`)],
    ['COLUMNS', columns.map((lines) => lines.join('\n'))],
    ['RHS', limits.map((limit, r) => ` limit r${r} ${limit}`)],
    ['BOUNDS', upper.map((most, j) => ` UP most x${j} ${most}`)],
    'ENDATA\n',
  ]
    .flat(2)
    .join('\n');
}
