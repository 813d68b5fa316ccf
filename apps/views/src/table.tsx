import type { ComponentChildren } from 'preact';

/** A table that scrolls sideways on a narrow screen, by keyboard too. */
export function Table({
  label,
  head,
  text,
  children,
}: {
  label: string;
  head: readonly string[];
  /** Whether its cells are words, and not figures. */
  text?: boolean;
  children: ComponentChildren;
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
    <section class="scroller" aria-label={label} tabIndex={0}>
      <table class={text ? 'words' : undefined}>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}
