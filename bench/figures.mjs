// npm run figures: draws the README's picture and the work-precision diagram again. It needs an idle machine.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepare } from '../scripts/workspace/prepare.mjs';

prepare();
const { COMMAND, here, scratch } = await import('./measure.mjs');

function draw(words, picture, name) {
  execFileSync(process.execPath, [COMMAND, ...words, '--out', scratch], { stdio: 'inherit' });
  fs.copyFileSync(path.join(scratch, picture), here(`../docs/images/${name}`));
}

draw(['run', here('../examples/lens.yaml')], 'field.png', 'lens.png');
const lens = here('cases/lens-2d-256');
const flags = '--methods fga,gbm,fd,spectral --vary tolerance=0.1,0.03,0.01,0.001 --set gbm.width=auto'.split(' ');
draw(
  ['converge', `${lens}.yaml`, '--reference', `${lens}.field.npy`, ...flags],
  'converge-work-precision.png',
  'work-precision.png',
);
