// Who may call, and how much they may send.
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { formatCount, invalid, parseJson } from '@prophet/core/internal/input';
import { Refusal } from '../refusal';

export const MAX_BODY_BYTES = 1_000_000;
/** An export is read whole, in a process of its own. A million rows take about a quarter of this. */
export const MAX_EXPORT_BYTES = 500_000_000;

const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

/** The token less the spaces and line ends around it, which a file often adds and a header cannot hold. */
export function checkToken(given: string | undefined, host: string): string | undefined {
  const token = given?.trim();
  if (given && !(token && /^[\x20-\x7e\xa0-\xff]+$/.test(token)))
    throw invalid('PROPHET_TOKEN', 'no header can hold this. Use one line of letters, digits and punctuation.');
  if (token || isLoopback(host)) return token;
  throw invalid('--host', 'an address other than the loopback needs a token. Set PROPHET_TOKEN to a long random text.');
}

const digestOf = (text: string) => createHash('sha256').update(text).digest();

/** A check of each request. One for an `open` route, which shows nothing of the business, needs no token. */
export function guardOf(token: string | undefined): (request: IncomingMessage, open: boolean) => void {
  const expected = token && digestOf(token);
  return ({ headers }, open) => {
    const { host = '', origin, authorization = '' } = headers;
    // With no token, a page could reach the service under its own site's name, by pointing that at this machine.
    if (!expected && !isLoopback(host.replace(/:\d+$/, '')))
      throw new Refusal(403, 'The Host must be localhost or 127.0.0.1, unless PROPHET_TOKEN is set.');
    const isForeign =
      origin === undefined
        ? !open && /-site$/.test(headers['sec-fetch-site'] ?? '')
        : origin.replace(/^https?:\/\//, '') !== host;
    if (isForeign) throw new Refusal(403, 'A page from another site may not call this service.');
    if (expected && !open && !timingSafeEqual(digestOf(/^Bearer +(.*)$/i.exec(authorization)?.[1] ?? ''), expected))
      throw new Refusal(401, 'Send the token, as "Authorization: Bearer TOKEN".');
  };
}

const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function bytesOf(request: IncomingMessage, most: number): Promise<Buffer> {
  const tooLarge = () => new Refusal(413, `This body may have at most ${formatCount(most)} bytes.`);
  if (Number(request.headers['content-length']) > most) throw tooLarge();
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > most) reject(tooLarge());
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Refusal(400, 'The body was cut short.')));
  });
}

/** No body at all is an empty object. */
export async function readBody(request: IncomingMessage): Promise<unknown> {
  const { 'content-type': type = '', 'content-length': length = '0', 'transfer-encoding': chunked } = request.headers;
  if (length === '0' && !chunked) return {};
  if (!/^application\/json\s*(;|$)/i.test(type))
    throw new Refusal(415, 'Send JSON, with "Content-Type: application/json".');
  const bytes = await bytesOf(request, MAX_BODY_BYTES);
  let text: string;
  try {
    text = UTF8.decode(bytes);
  } catch {
    throw new Refusal(400, 'The body is not valid UTF-8.');
  }
  // As it will be stored, so that a body that is sent again compares equal: JSON has no −0.
  return text.includes('-0') ? JSON.parse(JSON.stringify(parseJson(text))) : parseJson(text);
}
