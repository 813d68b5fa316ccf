import * as z from 'zod/mini';
import { answers } from './answers';
import { MAX_BODY_BYTES } from './guard';
import type { Route } from './route';
import { moment } from './schemas';

function shapeOf(schema: z.ZodMiniType) {
  const { $schema: _, ...shape } = z.toJSONSchema(schema);
  return shape;
}

const contentOf = (answer: Route['answer']) =>
  typeof answer === 'string'
    ? { [answer]: { schema: { type: 'string' } } }
    : { 'application/json': { schema: shapeOf(answer) } };

const FAULTS = `400 for a wrong request, 401 without the token, 403 from another site, 404 for an unknown id, 409 for a clash, 413 past ${MAX_BODY_BYTES} bytes of JSON, 415 for anything but JSON, and 503 when it may be sent again later`;

function requestBodyOf(body: NonNullable<Route['body']>) {
  if (body === 'file')
    return {
      required: true,
      content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } },
    };
  return { required: body !== moment, content: contentOf(body) };
}

function operationOf({ name, path, summary, body, query, answer, open }: Route) {
  const inPath = path.includes(':id') ? [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }] : [];
  const inQuery = Object.entries((query && shapeOf(query).properties) ?? {}).map(([key, schema]) => ({
    name: key,
    in: 'query',
    schema,
  }));
  return {
    operationId: name,
    summary,
    parameters: [...inPath, ...inQuery],
    ...(body && { requestBody: requestBodyOf(body) }),
    responses: {
      200: { description: 'Done', content: contentOf(answer) },
      default: { description: FAULTS, content: contentOf(answers.error) },
    },
    ...(open && { security: [] }),
  };
}

export function documentOf(routes: readonly Route[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(':id', '{id}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Prophet', version: '1' },
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    security: [{ token: [] }, {}],
    paths,
  };
}
