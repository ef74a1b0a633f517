// How a result takes the place of another. New files are written, under names that say they are partial, into a hidden
// folder inside the target. Then, by renames alone, the old run.json leaves first and the new one arrives last: a folder
// with a run.json always holds exactly that run. An exchange that a kill interrupts is completed at the next visit.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { filesOfResult, isPlainName, RUN_FILE } from './run-file.js';
import { codeOf } from '../system-errors.js';

const PREFIX = '.frozenwave-';
/** Once this file exists, every new file is complete. */
const PLAN = 'plan.json';
/** Whether a process on another machine lives cannot be asked, so its folder is left until it is this old. */
const ABANDONED_AFTER_MS = 14 * 24 * 3600e3;

interface Plan {
  readonly outgoing: readonly string[];
  readonly incoming: readonly string[];
}

const exists = (file: string): boolean => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
const host = (): string => os.hostname().replace(/\W/g, '_');

/** The folders that this process is writing. They go when it exits, however it exits, short of a kill. */
const live = new Set<Staging>();
const removeLive = (): void => live.forEach((staging) => staging.remove());

function freeName(folder: string, name: string): string {
  for (let count = 0; ; count++) {
    const candidate = `${name}.bak${count || ''}`;
    if (!exists(path.join(folder, candidate))) return candidate;
  }
}

export class Staging {
  private constructor(
    private readonly folder: string,
    private readonly directory: string,
  ) {}

  static create(folder: string): Staging {
    const staging = new Staging(folder, fs.mkdtempSync(path.join(folder, `${PREFIX}${host()}-${process.pid}-`)));
    if (live.size === 0) process.on('exit', removeLive);
    live.add(staging);
    return staging;
  }

  /** Completes or removes what dead processes left in `folder`. */
  static recover(folder: string): void {
    for (const name of fs.readdirSync(folder)) {
      const [, owner, pid] = /^\.frozenwave-(\w*)-(\d+)-\w{6}$/.exec(name) ?? [];
      if (owner === undefined) continue;
      const staging = new Staging(folder, path.join(folder, name));
      const local = owner === host();
      if (local && isAlive(Number(pid))) continue;
      if (staging.interrupted()) staging.exchange(staging.plan(), []);
      else if (!local && Date.now() - fs.statSync(staging.directory).mtimeMs < ABANDONED_AFTER_MS) continue;
      staging.remove();
    }
  }

  /** Where to write the file that will be called `name`. */
  pathOf(name: string): string {
    return path.join(this.directory, `${name}.partial`);
  }

  /**
   * Puts the new files and run.json in the place of `outgoing`: by default, of the whole earlier result. Files of the
   * user's that have one of the new names are kept under another, and those names are returned.
   */
  install(names: readonly string[], outgoing = filesOfResult(this.folder)): string[] {
    const plan = { outgoing, incoming: [...names, RUN_FILE] };
    fs.writeFileSync(this.pathOf(PLAN), JSON.stringify(plan));
    fs.renameSync(this.pathOf(PLAN), path.join(this.directory, PLAN));
    const moves: [from: string, to: string][] = [];
    try {
      return this.exchange(plan, moves);
    } catch (error) {
      // Should undoing fail too, the earlier files must outlive this process.
      live.delete(this);
      for (const [from, to] of moves.toReversed()) fs.renameSync(to, from);
      live.add(this);
      throw error;
    }
  }

  remove(): void {
    if (this.interrupted()) return;
    fs.rmSync(this.directory, { recursive: true, force: true });
    live.delete(this);
    if (live.size === 0) process.off('exit', removeLive);
  }

  /** Whether the old run.json has left, and the new one not yet arrived. */
  private interrupted(): boolean {
    const planned = exists(path.join(this.directory, PLAN)) && exists(this.pathOf(RUN_FILE));
    return planned && !live.has(this) && !exists(path.join(this.folder, RUN_FILE));
  }

  private plan(): Plan {
    const { outgoing, incoming } = JSON.parse(fs.readFileSync(path.join(this.directory, PLAN), 'utf8')) as Plan;
    const safe = (name: string): boolean => name === RUN_FILE || isPlainName(name);
    return { outgoing: outgoing.filter(safe), incoming: incoming.filter(safe) };
  }

  /** It may be run again after any step. */
  private exchange({ outgoing, incoming }: Plan, moves: [string, string][]): string[] {
    const move = (from: string, to: string): void => {
      fs.renameSync(from, to);
      moves.push([from, to]);
    };
    const placed = (name: string): string => path.join(this.folder, name);
    const waiting = new Set(incoming.filter((name) => exists(this.pathOf(name))));
    const arrived = new Set(incoming.filter((name) => !waiting.has(name)));
    for (const name of outgoing)
      if (!arrived.has(name) && fs.lstatSync(placed(name), { throwIfNoEntry: false })?.isDirectory() === false)
        move(placed(name), path.join(this.directory, `${name}.old`));
    const setAside = [...waiting]
      .filter((name) => exists(placed(name)))
      .map((name) => {
        const kept = freeName(this.folder, name);
        move(placed(name), placed(kept));
        return kept;
      });
    for (const name of waiting) move(this.pathOf(name), placed(name));
    return setAside;
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
