const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** npm passes on a Ctrl-C that the terminal has already delivered: signals this close together count as one. */
const ECHO_MILLISECONDS = 500;

let controller: AbortController | undefined;
let exitCode: number = EXIT_CODES.SIGINT;

/** Fires on Ctrl-C, or when the process is asked to end, so that the command can tidy up. A second signal ends it. */
export function interruptSignal(): AbortSignal {
  if (controller) return controller.signal;
  controller = new AbortController();
  let first: number | undefined;
  for (const [name, code] of Object.entries(EXIT_CODES)) {
    process.on(name, () => {
      exitCode = code;
      first ??= performance.now();
      if (performance.now() - first > ECHO_MILLISECONDS) process.exit(code);
      controller?.abort();
    });
  }
  return controller.signal;
}

/** The shell's code for the signal that came. */
export function interruptExitCode(): number {
  return exitCode;
}
