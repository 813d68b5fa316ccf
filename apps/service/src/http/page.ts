import { createHash } from 'node:crypto';
import { pageScript } from './page-script';

const SCRIPT = `(${pageScript})()`;
const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 82rem; margin: 0 auto; padding: 0 1rem 2rem }
.columns { display: flex; flex-wrap: wrap; gap: 0 3rem }
section { min-width: 0; max-width: 100% }
section div { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin-bottom: 1rem }
caption { text-align: left }
th, td { padding: .15rem .6rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #8884 }
tr > :first-child { text-align: left; padding-left: 0; max-width: 14rem; overflow: hidden; text-overflow: ellipsis }
#fault { font-weight: bold }
`;

export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Prophet</title>
<style>${STYLE}</style>
<main>
<h1>Prophet</h1>
<p id="plan"></p>
<p id="fault" role="alert"></p>
<form id="login" hidden><label>Token <input id="token" type="password" autocomplete="off"></label> <button>Open</button></form>
<div class="columns">
<section><h2>Prices</h2><div id="calendar"></div></section>
<section><h2>Latest decisions</h2><div id="decisions"></div></section>
</div>
</main>
<script>${SCRIPT}</script>
</html>
`;

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export const CONTENT_POLICY = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}; connect-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'`;
