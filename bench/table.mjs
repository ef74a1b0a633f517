export const figure = (value) => `${Number(value.toPrecision(value < 100 ? 2 : 3))}`;
export const error = (value) => value.toExponential(1);
export const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)}`;

/** Prints rows, which are objects with the same keys, as a Markdown table. */
export function printTable(title, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const heads = Object.keys(rows[0]);
  console.log(
    [
      `\n### ${title}\n`,
      line(heads),
      line(heads.map(() => '---')),
      ...rows.map((row) => line(Object.values(row))),
    ].join('\n'),
  );
}

/** Where one run's seconds went. */
export function stages({ seconds, record: { timings } }) {
  const sum = (...names) => figure(names.reduce((total, name) => total + (timings[name] ?? 0), 0));
  return {
    'start and exit': figure(seconds - timings.total),
    'prepare and split': sum('prepare', 'sources', 'split'),
    pilots: sum('pilots'),
    'decompose and trace': sum('rays'),
    sum: sum('reconstruct', 'resum'),
    write: sum('output'),
  };
}

/** Prints a target, and fails the benchmark if it is missed. */
export function hold(holds, text) {
  console.log(holds ? 'ok  ' : 'MISS', text);
  if (!holds) process.exitCode = 1;
}
