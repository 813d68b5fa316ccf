// Which texts of a column come more than once. A Map of two million codes would take over 100 MB, and this takes 24.

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** A test that is true of every text that is repeated, and of a few others that share a hash. */
export function mayRepeat(texts: readonly string[]): (text: string) => boolean {
  const counts = new Uint8Array(12 * texts.length + 1);
  for (const text of texts) {
    const slot = hashOf(text) % counts.length;
    if (counts[slot] < 2) counts[slot]++;
  }
  return (text) => counts[hashOf(text) % counts.length] > 1;
}
