import { defineConfig, type Plugin } from 'vite';
import { fromSource } from '../../source-alias.ts';

/** The built page may load only its own files, and submit nothing. */
const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; form-action 'none'";

const contentPolicy: Plugin = {
  name: 'content-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY }, injectTo: 'head-prepend' },
  ],
};

/** highs imports node:module only when it runs in Node, so the browser is given an empty one. */
const withoutNode: Plugin = {
  name: 'without-node',
  enforce: 'pre',
  resolveId: (id) => (id === 'node:module' ? '\0empty' : undefined),
  load: (id) => (id === '\0empty' ? 'export {};' : undefined),
};

export default defineConfig({
  base: './',
  plugins: [contentPolicy, withoutNode],
  resolve: { alias: fromSource },
  optimizeDeps: { exclude: ['highs'] },
  oxc: { jsx: { importSource: 'preact' } },
  worker: { format: 'es', plugins: () => [withoutNode] },
  build: { chunkSizeWarningLimit: 700 },
});
