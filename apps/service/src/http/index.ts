import { createServer, type IncomingMessage, type Server } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { ProphetError } from '@prophet/core';
import { check } from '@prophet/core/internal/input';
import { type Context, Hono } from 'hono';
import { messageOf, Refusal } from '../refusal';
import { bytesOf, guardOf, MAX_EXPORT_BYTES, readBody } from './guard';
import { Metrics } from './metrics';
import type { Route, Service } from './route';
import { routesOf } from './routes';

type Env = { Bindings: HttpBindings };

/** A client that takes longer to send its headers, or its whole request, is dropped. An export may be large. */
const SENDING_MS = { headers: 30_000, request: 300_000 };
/** Longer than the usual proxies keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 620_000;
const HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
const JSON_HEADERS = { ...HEADERS, 'content-type': 'application/json' };
const EXTRA: Record<number, object> = {
  401: { 'www-authenticate': 'Bearer' },
  413: { connection: 'close' },
  503: { 'retry-after': '1' },
};

function streamOf(parts: AsyncIterable<string>): ReadableStream {
  const iterator = parts[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
  });
}

function responseOf({ answer }: Route, result: unknown, { page }: Service): Response {
  if (typeof answer !== 'string') return new Response(JSON.stringify(result), { headers: { ...JSON_HEADERS } });
  const headers = {
    ...HEADERS,
    'content-type': `${answer}; charset=utf-8`,
    'content-security-policy': page.contentPolicy,
  };
  return new Response(typeof result === 'string' ? result : streamOf(result as AsyncIterable<string>), { headers });
}

async function bodyOf({ body: shape }: Route, request: IncomingMessage): Promise<unknown> {
  if (!shape) return undefined;
  if (shape === 'file') return bytesOf(request, MAX_EXPORT_BYTES);
  const body = await readBody(request);
  check(shape, body);
  return body;
}

function statusOf(error: unknown): number {
  if (error instanceof ProphetError) return error.code === 'out-of-order' ? 409 : 400;
  return error instanceof Refusal ? error.status : 500;
}

export function serverOf(service: Service, token: string | undefined): Server {
  const metrics = new Metrics();
  const guard = guardOf(token);
  const app = new Hono<Env>();
  const routes = routesOf(service, metrics);

  const handlerOf =
    (name: string, open: boolean, respond: (context: Context<Env>) => Promise<Response>) =>
    async (context: Context<Env>) => {
      const started = performance.now();
      let response: Response;
      try {
        guard(context.env.incoming, open);
        response = await respond(context);
      } catch (error) {
        const status = statusOf(error);
        if (status === 500) service.log('error', `${name} failed: ${messageOf(error)}`);
        const message = status === 500 ? 'The service failed, and changed nothing.' : messageOf(error);
        response = new Response(JSON.stringify({ error: message }), {
          status,
          headers: { ...JSON_HEADERS, ...EXTRA[status], ...(error instanceof Refusal && error.headers) },
        });
      }
      metrics.count(name, response.status, (performance.now() - started) / 1000);
      // A client that keeps its connection busy would otherwise keep a stopping service alive.
      if (!server.listening) response.headers.set('connection', 'close');
      return response;
    };

  for (const route of routes) {
    const handler = handlerOf(`${route.method} ${route.path}`, route.open ?? false, async ({ env, req }) => {
      const query = route.query ? req.query() : {};
      if (route.query) check(route.query, { ...query });
      const body = await bodyOf(route, env.incoming);
      const result = await route.run({ id: req.param('id') ?? '', body: body as never, query });
      if (route.path === '/v1/requests') metrics.countDecision((result as { reason: string }).reason);
      return responseOf(route, result, service);
    });
    app.on(route.method, route.path, handler);
  }
  app.notFound(
    handlerOf('unknown', false, ({ req }) => {
      const shape = req.path.replace(/^(\/v1\/(?:bookings|history)\/)[^/]+$/, '$1:id');
      const allow = routes.flatMap(({ path, method }) => (path === shape ? method : [])).join(', ');
      throw allow
        ? new Refusal(405, `This route takes ${allow}.`, { allow })
        : new Refusal(404, 'There is no such route. /openapi.json lists them.');
    }),
  );
  const errorHandler = () =>
    new Response(JSON.stringify({ error: 'The request has no valid Host or URL.' }), {
      status: 400,
      headers: { ...JSON_HEADERS },
    });
  const server = createServer(
    { requestTimeout: SENDING_MS.request, headersTimeout: SENDING_MS.headers, keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener(app.fetch, { errorHandler }),
  );
  return server;
}
