import { execFileSync } from 'node:child_process';
import { Solver, type Thread, TOKENS } from 'frozenwave/core';
import { nodeThreads } from 'frozenwave/node';
import { afterEach, beforeEach, expect, it } from 'vitest';

const module = new URL('support/probe-tasks.js', import.meta.url).href;
const cells = (): Int32Array => new Int32Array(new SharedArrayBuffer(8));
let thread: Thread;
const send = (name: string, input?: unknown) => thread.send({ name: `probe.${name}`, module, input });

beforeEach(async () => {
  thread = await new Solver([nodeThreads()]).container.resolve(TOKENS.threads).start();
});
afterEach(() => thread.close());

it('answers in order on another thread, and moves the outputs', async () => {
  const replies = await Promise.all([1, 2, 3].map((value) => send('fill', value)));
  const threadId = expect.toSatisfy((id: number) => id > 0);
  expect(replies).toEqual(
    [1, 2, 3].map((value) => ({ output: { values: new Float64Array(4).fill(value), moved: value > 1, threadId } })),
  );
});

it('works through its queue while the calling thread is busy', async () => {
  const done = cells();
  const replies = [0, 1, 2].map(() => send('count', done));
  for (let seen = 0; seen < 3; seen = Atomics.load(done, 0))
    expect(Atomics.wait(done, 0, seen, 60_000)).not.toBe('timed-out');
  await Promise.all(replies);
});

it('stops in the middle of a task that waits for ever', async () => {
  const started = cells();
  const outcome = send('block', started).catch((error: Error) => error.message);
  await expect.poll(() => Atomics.load(started, 0), { timeout: 60_000 }).toBe(1);
  await thread.close();
  expect(await outcome).toBe('it was stopped');
});

it('rejects every request once the worker has died', async () => {
  const outcomes = await Promise.allSettled([send('die'), send('fill', 1)]);
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  await expect(send('fill', 1)).rejects.toThrow('code: 3');
});

it('goes on after a request or a reply that cannot cross', async () => {
  await expect(send('fill', () => {})).rejects.toThrow('cloned');
  expect(await send('unsendable')).toMatchObject({ error: { message: expect.stringContaining('cloned') } });
  expect(await send('unknown')).toMatchObject({ error: { message: expect.stringContaining('probe.unknown') } });
  expect(await send('fill', 5)).toMatchObject({ output: { values: new Float64Array(4).fill(5) } });
});

it('lets its host exit, also if it is closed before it is ready', () => {
  const host = `
    import { Solver, TOKENS } from 'frozenwave/core';
    import { nodeThreads } from 'frozenwave/node';
    const source = new Solver([nodeThreads()]).container.resolve(TOKENS.threads);
    await (await source.start()).close();
    const thread = await source.start();
    await thread.ready;
    await thread.close();
    console.log('closed');`;
  expect(
    execFileSync(process.execPath, ['--input-type=module', '--eval', host], { encoding: 'utf8', timeout: 60_000 }),
  ).toBe('closed\n');
});
