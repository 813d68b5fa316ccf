// The page's calls to the service that served it.

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const keepToken = (token: string): void => sessionStorage.setItem('token', token.trim());

/** With a body, it is a POST. */
export async function call(path: string, body?: Uint8Array): Promise<Response> {
  const token = sessionStorage.getItem('token');
  const response = await fetch(path, {
    headers: token ? { authorization: `Bearer ${token}` } : {},
    ...(body && { method: 'POST', body: body as BodyInit }),
  }).catch(() => {
    throw new Error('The service does not answer. What is shown may be out of date.');
  });
  if (response.ok) return response;
  if (response.status === 401) throw new Refused(401, token ? 'That token was not accepted.' : '');
  const { error = `The answer had the status ${response.status}.` } = await response.json().catch(() => ({}));
  throw new Refused(response.status, error);
}

export const read = async <Answer>(path: string, body?: Uint8Array): Promise<Answer> => (await call(path, body)).json();
