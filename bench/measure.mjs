export async function seconds(action) {
  const start = performance.now();
  const value = await action();
  return { value, time: (performance.now() - start) / 1000 };
}
