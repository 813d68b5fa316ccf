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

export default defineConfig({
  base: './',
  plugins: [contentPolicy],
  // highs imports node:module only when it runs in Node.
  resolve: { alias: [...fromSource, { find: 'node:module', replacement: 'data:text/javascript,' }] },
  optimizeDeps: { exclude: ['highs'] },
  oxc: { jsx: { importSource: 'preact' } },
  worker: { format: 'es' },
  build: { chunkSizeWarningLimit: 700 },
});
