import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname } from 'node:path';
import { InputError } from '../expr/errors.js';
import { MAX_FILE_BYTES } from '../read/decode.js';
import { isRecord } from '../workbench/project.js';
import { statOf } from './files.js';
import { ServedFile } from './served-file.js';

/** A browser keeps drafts by port, so the usual one is always the same. */
const USUAL_PORT = 7845;
const PORTS_TRIED = 20;
const LOOPBACK = '127.0.0.1';

/** Any port, for the sake of forwarded ones. The name is what a page from elsewhere cannot fake. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
};

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "connect-src 'self'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
}

export interface Workbench {
  readonly url: string;
  close(): Promise<void>;
}

function refusal(status: number, body: string): Answer {
  return { status, type: 'text/plain', body };
}

function json(value: unknown): Answer {
  return { status: 200, type: 'application/json', body: JSON.stringify(value) };
}

/** The whole bundle by address, so that no request ever names a path on disk. */
function readBundle(folder: URL): Map<string, Answer> {
  if (!statOf(new URL('index.html', folder)))
    throw new InputError('the workbench is not built: run `npm run build`');
  return new Map(
    readdirSync(folder).map((name) => [
      `/${name}`,
      { status: 200, type: TYPES[extname(name)] ?? 'text/plain', body: readFileSync(new URL(name, folder)) },
    ]),
  );
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  try {
    return JSON.parse(Buffer.concat(await request.toArray()).toString('utf8'));
  } catch {
    return undefined;
  }
}

async function save(request: IncomingMessage, file: ServedFile): Promise<Answer> {
  const { origin, host, 'content-length': length } = request.headers;
  if (origin !== undefined && origin !== `http://${host}`)
    return refusal(403, 'Only the workbench may save.');
  if (!(Number(length) <= MAX_FILE_BYTES))
    return refusal(413, 'The text is over the limit of 20 MB for a file.');
  const body = await readJson(request);
  if (!isRecord(body) || typeof body.text !== 'string' || typeof body.version !== 'string')
    return refusal(400, 'A save needs a path, a version and a text.');
  if (body.path !== file.path) return refusal(403, 'The server now has another file open.');
  const saved = file.save(body.version, body.text);
  return saved ? json(saved) : refusal(409, 'The file has changed on disk.');
}

async function answer(
  request: IncomingMessage,
  bundle: ReadonlyMap<string, Answer>,
  file?: ServedFile,
): Promise<Answer> {
  if (!OWN_HOST.test(request.headers.host ?? ''))
    return refusal(403, 'The workbench answers on localhost only.');
  const [path = ''] = (request.url ?? '').split('?');
  const served = path === '/file.json' ? file : undefined;
  if (served && request.method === 'PUT') return save(request, served);
  if (request.method !== 'GET' && request.method !== 'HEAD') return refusal(405, 'That cannot be changed.');
  if (served) return json(await served.read());
  return bundle.get(path === '/' ? '/index.html' : path) ?? refusal(404, 'Not found.');
}

/** Listens on the first of the ports that is free, and returns it. */
async function listen(server: Server, ports: readonly number[]): Promise<number> {
  let reason = '';
  for (const port of ports) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      const address = server.address();
      return isRecord(address) ? Number(address.port) : port;
    } catch (error) {
      reason = isRecord(error) && error.code === 'EADDRINUSE' ? 'it is in use' : 'that is not allowed';
    }
  }
  throw new InputError(`cannot listen on port ${ports[0]}: ${reason}. Choose another with --port`);
}

/** Serves the workbench, and `path` to edit in it, to this computer alone. Port 0 is any that is free. */
export async function serve(
  path: string | undefined,
  {
    port,
    bundle: folder = new URL('./workbench/', import.meta.url),
  }: { port?: number | undefined; bundle?: URL } = {},
): Promise<Workbench> {
  const file = path === undefined ? undefined : new ServedFile(path);
  await file?.read();
  const bundle = readBundle(folder);
  const server = createServer(async (request, response) => {
    const { status, type, body } = await answer(request, bundle, file).catch((error: unknown) =>
      refusal(500, error instanceof Error ? error.message : String(error)),
    );
    response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
  });
  const ports = port === undefined ? Array.from({ length: PORTS_TRIED }, (_, at) => USUAL_PORT + at) : [port];
  return {
    url: `http://${LOOPBACK}:${await listen(server, ports)}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
