// The service's page as one document, so that it needs no other route and works behind any proxy.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

export interface Page {
  readonly html: string;
  /** It lets the page run only its own script and style, and call only its own service. */
  readonly contentPolicy: string;
}

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** `folder` holds the bundle of ../page. */
export function pageIn(folder: URL): Page {
  const [script, style] = ['main.js', 'main.css'].map((name) => readFileSync(new URL(name, folder), 'utf8'));
  return {
    html: `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>Prophet</title>
<style>${style}</style>
<body>
<script type="module">${script}</script>
</html>
`,
    contentPolicy: `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; connect-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'`,
  };
}
