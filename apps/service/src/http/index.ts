import { createServer, type Server } from 'node:http';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { ProphetError } from '@prophet/core';
import { check } from '@prophet/core/internal/input';
import { type Context, Hono } from 'hono';
import type { Body } from '../desk';
import type { Engine } from '../engine';
import type { Planner } from '../planner';
import { messageOf, Refusal } from '../refusal';
import { guardOf, readBody } from './guard';
import { Metrics } from './metrics';
import { CONTENT_POLICY } from './page';
import type { Route } from './route';
import { routesOf } from './routes';

type Env = { Bindings: HttpBindings };

/** A client that takes longer to send its request is dropped. */
const SENDING_MS = 30_000;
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

function responseOf({ answer }: Route, result: unknown): Response {
  if (typeof answer !== 'string') return new Response(JSON.stringify(result), { headers: { ...JSON_HEADERS } });
  const headers = { ...HEADERS, 'content-type': `${answer}; charset=utf-8`, 'content-security-policy': CONTENT_POLICY };
  return new Response(typeof result === 'string' ? result : streamOf(result as AsyncIterable<string>), { headers });
}

function statusOf(error: unknown): number {
  if (error instanceof ProphetError) return error.code === 'out-of-order' ? 409 : 400;
  return error instanceof Refusal ? error.status : 500;
}

export function serverOf(
  engine: Engine,
  planner: Planner,
  token: string | undefined,
  tell: (message: string) => void,
): Server {
  const [metrics, guard, app] = [new Metrics(), guardOf(token), new Hono<Env>()];
  const routes = routesOf(engine, planner, metrics);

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
        if (status === 500) tell(`${name} failed: ${messageOf(error)}`);
        const message = status === 500 ? 'The service failed, and changed nothing.' : messageOf(error);
        response = new Response(JSON.stringify({ error: message }), {
          status,
          headers: { ...JSON_HEADERS, ...EXTRA[status] },
        });
      }
      metrics.count(name, response.status, (performance.now() - started) / 1000);
      // A client that keeps its connection busy would otherwise keep a stopping service alive.
      if (!server.listening) response.headers.set('connection', 'close');
      return response;
    };

  for (const route of routes) {
    const handler = handlerOf(`${route.method} ${route.path}`, route.open ?? false, async ({ env, req }) => {
      const [body, query] = [route.body && (await readBody(env.incoming)), route.query ? req.query() : {}];
      if (route.body) check(route.body, body);
      if (route.query) check(route.query, { ...query });
      const result = await route.run({ id: req.param('id') ?? '', body: body as Body, query });
      if (route.path === '/v1/requests') metrics.countDecision((result as { reason: string }).reason);
      return responseOf(route, result);
    });
    app.on(route.method, route.path, handler);
  }
  app.notFound(
    handlerOf('unknown', false, ({ req }) => {
      const shape = req.path.replace(/^(\/v1\/bookings\/)[^/]+$/, '$1:id');
      const methods = routes.filter(({ path }) => path === shape).map(({ method }) => method);
      throw methods.length > 0
        ? new Refusal(405, `This route takes ${methods.join(', ')}.`)
        : new Refusal(404, 'There is no such route. /openapi.json lists them.');
    }),
  );
  const errorHandler = () =>
    new Response(JSON.stringify({ error: 'The request has no valid Host or URL.' }), {
      status: 400,
      headers: { ...JSON_HEADERS },
    });
  const server = createServer(
    { requestTimeout: SENDING_MS, headersTimeout: SENDING_MS },
    getRequestListener(app.fetch, { errorHandler }),
  );
  return server;
}
