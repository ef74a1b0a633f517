// Checks the built declarations against the report of the public API (api/frozenwave.api.md) and against its reference
// in the manual (docs/api.md). --write renews both.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { referencePage } from './api/reference.mjs';
import { readManifest } from './workspace/imports.mjs';
import { prepare, ROOT } from './workspace/prepare.mjs';

prepare();
const write = process.argv.includes('--write');

// The extractor takes one entry point, so each subpath becomes a namespace of one.
const namespaces = Object.entries(readManifest('.').exports)
  .flatMap(([subpath, { types, node }]) => [
    [subpath, types],
    [`${subpath}/inNode`, node?.types],
  ])
  .filter(([, types]) => types)
  .map(([subpath, types]) => {
    const name = `frozenwave${subpath.slice(1).replaceAll('/', '_')}`;
    return `import * as ${name} from '${types.replace('./dist/types', '.').replace(/\.d\.ts$/, '.js')}';\nexport { ${name} };\n`;
  });
const entry = path.join(ROOT, 'dist/types/all-subpaths.d.ts');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'frozenwave-api-'));
const model = path.join(scratch, 'frozenwave.api.json');
const reference = path.join(ROOT, 'docs/api.md');
const silent = { default: { logLevel: 'none' } };
try {
  fs.writeFileSync(entry, namespaces.join(''));
  fs.mkdirSync(path.join(ROOT, 'api'), { recursive: true });
  const compilerOptions = { target: 'ES2023', module: 'NodeNext', strict: true, skipLibCheck: true, types: ['node'] };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: path.join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFolder: path.join(ROOT, 'api'),
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      docModel: { enabled: true, apiJsonFilePath: model, includeForgottenExports: true },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const { succeeded, apiReportChanged } = Extractor.invoke(config, { localBuild: write, printApiReportDiff: !write });
  if (apiReportChanged && !write)
    console.error('The public API changed. If that is meant, run `npm run api` and commit the report.');
  const page = referencePage(JSON.parse(fs.readFileSync(model, 'utf8')));
  if (write) fs.writeFileSync(reference, page);
  const current = fs.readFileSync(reference, 'utf8').replaceAll('\r\n', '\n') === page;
  if (!current) console.error('docs/api.md is out of date. Run `npm run api` and commit it.');
  process.exitCode = succeeded && current ? 0 : 1;
} finally {
  fs.rmSync(entry, { force: true });
  fs.rmSync(scratch, { recursive: true });
}
