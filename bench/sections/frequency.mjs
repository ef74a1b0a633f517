// Time against frequency for every method and the native solver, on the 2-D lens. Draws docs/images/frequency.png.
import fs from 'node:fs';
import { svgToPng } from 'frozenwave/node';
import { figureSvg, methodColour } from 'frozenwave/plot';
import { errorOf, here, native, run, storedField } from '../measure.mjs';
import { error, figure, printTable } from '../table.mjs';

const WAVENUMBERS = [64, 128, 256, 512, 1024, 4096];
const METHODS = { fga: [], gbm: ['--set', 'gbm.width=auto'], fd: [], spectral: [] };
/** A direct solver costs 8 times as much for each doubling, and drops out once that would pass this. */
const MOST_SECONDS = 90;

const lens = (wavenumber, points, flags) =>
  run(here('cases/lens-2d-256.yaml'), [
    '--set',
    `epsilon=1/${wavenumber}`,
    '--set',
    `grid.points=[${points},${points}]`,
    ...flags,
  ]);

async function referenceFor(wavenumber) {
  const problem = here(`cases/lens-2d-${wavenumber}.yaml`);
  if (fs.existsSync(problem)) return storedField(problem);
  return (await lens(wavenumber, 129, ['--method', 'spectral', '--tolerance', '1e-4'])).result.snapshots[0];
}

export default async function frequency() {
  const curves = Object.fromEntries([...Object.keys(METHODS), 'native C'].map((name) => [name, []]));
  for (const wavenumber of WAVENUMBERS) {
    const exact = await referenceFor(wavenumber);
    for (const [name, curve] of Object.entries(curves)) {
      const last = curve.at(-1);
      const direct = name !== 'fga' && name !== 'gbm';
      if (direct && last && last.seconds * (wavenumber / last.wavenumber) ** 3 > MOST_SECONDS) continue;
      const { seconds, result, field } = METHODS[name]
        ? await lens(wavenumber, Math.max(128, wavenumber / 2) + 1, [
            '--method',
            name,
            '--tolerance',
            '5e-3',
            ...METHODS[name],
          ])
        : native({ dimension: 2, wavenumber, cells: Math.max(128, wavenumber) });
      curve.push({ wavenumber, seconds, miss: errorOf(field ?? result.snapshots[0], exact) });
    }
  }

  const cell = (point) => (point ? `${figure(point.seconds)} (${error(point.miss)})` : '');
  printTable(
    'Seconds (and error) at tolerance 5e-3',
    WAVENUMBERS.map((wavenumber, index) => ({
      '1/epsilon': wavenumber,
      ...Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, cell(curve[index])])),
    })),
  );
  const panel = (label, key) => ({
    x: { label: 'frequency, 1/epsilon', log: true },
    y: { label, log: true },
    series: Object.entries(curves).map(([name, curve]) => ({
      label: name,
      colour: name in METHODS ? methodColour(name) : '#888888',
      style: 'line-points',
      x: curve.map(({ wavenumber }) => wavenumber),
      y: curve.map((point) => point[key]),
    })),
  });
  const picture = {
    title: 'The 2-D lens at tolerance 5e-3',
    panels: [panel('seconds, whole process', 'seconds'), panel('relative error', 'miss')],
  };
  fs.writeFileSync(here('../docs/images/frequency.png'), await svgToPng(figureSvg(picture)));
}
