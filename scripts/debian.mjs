// For the checks that need Debian's packages.
import { spawnSync } from 'node:child_process';

/** Runs a command as root, through sudo if need be, and gives its exit status. */
export function asRoot(...words) {
  const [command, ...rest] = process.getuid?.() === 0 ? words : ['sudo', ...words];
  const { status, error } = spawnSync(command, rest, { stdio: 'inherit' });
  if (error) throw new Error(`This check needs ${command}, which did not start: ${error.message}`);
  return status;
}

export function installDebianPackages(names) {
  const status = (name) =>
    spawnSync('dpkg-query', ['--show', '--showformat=${db:Status-Status}', name], { encoding: 'utf8' }).stdout;
  const missing = names.filter((name) => status(name) !== 'installed');
  if (missing.length === 0) return;
  const apt = (...words) =>
    asRoot('env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300', ...words);
  apt('update');
  if (apt('install', '--yes', '--no-install-recommends', ...missing) !== 0)
    throw new Error(`apt-get could not install ${missing.join(', ')}. This check needs Debian or Ubuntu.`);
}
