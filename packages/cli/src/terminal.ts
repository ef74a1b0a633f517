// Everything that the commands print passes through here, since much of it quotes the user's files.
import { join } from 'node:path';

/** Control characters, which a terminal would obey, and the marks that reverse the direction of text. */
// oxlint-disable-next-line no-control-regex
const UNSAFE = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

/** The text with those characters written as escapes, which are also valid in JSON. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A line of the result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

let events = false;

/** From now on, standard error gets one JSON object on each line. The run stops if their reader has gone. */
export function startEvents(): void {
  events = true;
  process.stderr.once('error', () => process.kill(process.pid, 'SIGTERM'));
}

/** Writes an event if they were started, and says whether it did. */
export function sendEvent(event: 'progress' | 'note' | 'warning' | 'error', details: object): boolean {
  if (events) process.stderr.write(`${harmless(JSON.stringify({ event, ...details }))}\n`);
  return events;
}

/** A line about the work, on standard error. On a terminal it first clears the progress bar's line. */
export function note(text: string): void {
  if (sendEvent('note', { message: text })) return;
  process.stderr.write(`${isInteractive() ? '\r\u001b[K' : ''}${harmless(text)}\n`);
}

export function warn(message: string, code?: string): void {
  if (!sendEvent('warning', { code, message })) note(`warning: ${message}`);
}

export function warnSetAside(folder: string, names: readonly string[]): void {
  for (const name of names) warn(`an existing file was renamed to ${join(folder, name)}.`);
}

export function isInteractive(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}

/** Rows of cells as aligned columns. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const line = (row: readonly string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
