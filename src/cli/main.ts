import { isMainThread } from 'node:worker_threads';
import { InputError } from '../expr/errors.js';
import { asksForJson, parseArguments } from './arguments.js';
import { explain, Status, statusOf } from './failure.js';
import { Files } from './files.js';
import { type Run, toJson } from './run.js';
import { Terminal } from './terminal.js';

const VERSION = '0.1.0';

/** Each command loads its own code, so that none pays for another at start-up. */
async function dispatch(run: Run): Promise<Status> {
  const { command, operands, port } = run.request;
  switch (command) {
    case 'check':
      return (await import('./check.js')).runCheck(run);
    case 'derive':
      return (await import('./derive.js')).runDerive(run);
    case 'moments':
      return (await import('./derive.js')).runMoments(run);
    case 'report':
      return (await import('./report.js')).runReport(run);
    case 'init':
      return (await import('./init.js')).runInit(run);
    case 'serve': {
      const { url } = await (await import('./serve.js')).serve(operands[0], { port });
      run.terminal.print(`Workbench at ${url} (Ctrl-C stops it)\n`);
      return Status.success;
    }
  }
}

function complain(terminal: Terminal, json: boolean, error: unknown, file?: string): Status {
  const problems = explain(error, file);
  if (json) terminal.print(toJson({}, problems));
  else terminal.tell([], problems);
  return statusOf(problems);
}

async function main(args: readonly string[]): Promise<Status> {
  const request = parseArguments(args.length > 0 ? args : ['--help']);
  if ('topic' in request) {
    const text =
      request.command === 'help' ? (await import('./help.js')).helpText(request.topic) : `${VERSION}\n`;
    (args.length > 0 ? process.stdout : process.stderr).write(text);
    return args.length > 0 ? Status.success : Status.badInput;
  }
  const file = request.command === 'derive' ? request.operands[0] : undefined;
  const once = (files: Files) => {
    const terminal = new Terminal();
    return dispatch({ request, files, terminal }).catch((error: unknown) =>
      complain(terminal, request.format === 'json', error, file),
    );
  };
  if (!request.flags.has('watch')) return once(new Files());
  if (request.operands.includes('-')) throw new InputError('--watch needs a file, not standard input');
  return (await import('./watch.js')).watch(once);
}

if (isMainThread) {
  const args = process.argv.slice(2);
  const fail = (error: unknown) => complain(new Terminal(), asksForJson(args), error);
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early. The run goes on, so that its status is still true.
    if (error.code === 'EPIPE' && !args.includes('--watch')) return;
    if (error.code !== 'EPIPE')
      process.stderr.write(`stieltjes: error: cannot write the output: ${error.message}\n`);
    process.exit(Status.badInput);
  });
  process.on('uncaughtException', (error) => process.exit(fail(error)));
  // Setting the status, where exiting would be quicker, lets a pipe take the whole of a long output.
  void main(args)
    .catch(fail)
    .then((status) => (process.exitCode = status));
} else void import('./threads.js').then((threads) => threads.workAsThread());
