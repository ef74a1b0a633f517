// Lints, type-checks and tests python/ with Debian's tools, which it installs. ARGS go to pytest.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { installDebianPackages } from './debian.mjs';
import { prepare, ROOT } from './workspace/prepare.mjs';

const TOOLS = ['flake8', 'matplotlib', 'mypy', 'numpy', 'pip', 'pytest', 'setuptools', 'wheel'];
const CHECKS = [
  ['flake8', '--max-line-length', '120', 'frozenwave', 'tests'],
  ['mypy', 'frozenwave'],
  ['pytest', '-q', 'tests', ...process.argv.slice(2)],
];

prepare();
installDebianPackages(TOOLS.map((name) => `python3-${name}`));
const statuses = CHECKS.map(
  (words) =>
    spawnSync('/usr/bin/python3', ['-m', ...words], { cwd: path.join(ROOT, 'python'), stdio: 'inherit' }).status,
);
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1;
