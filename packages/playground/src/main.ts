// Wires the page's controls to the session.
import { LIMITS } from '@frozenwave/core';
import { decodeText } from '@frozenwave/io';
import { download, element, find } from './dom.js';
import { Editor } from './editor.js';
import { problemForModel } from './model-problem.js';
import { type Preset, PRESETS } from './presets.js';
import { METHOD_TITLES } from './runs.js';
import { outlineOf } from './scene.js';
import { selects, Session, type Wishes } from './session.js';
import { FrequencySlider } from './sliders.js';
import { wireTheme } from './theme.js';

const WAIT_MILLISECONDS = { typing: 500, sliding: 150 } as const;

let linkTimer: ReturnType<typeof setTimeout> | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
/** What the user last typed, kept when a preset or a file takes its place. */
let typed = '';

const editor = new Editor(() => {
  typed = editor.text;
  find('#restore').hidden = true;
  find<HTMLInputElement>('#frequency').disabled = true;
  markPreset(undefined);
  session.wishes = {};
  update(WAIT_MILLISECONDS.typing);
});
const slider = new FrequencySlider((text) => {
  editor.text = text;
  update(WAIT_MILLISECONDS.sliding);
});
const session = new Session(editor, slider, () => {
  // Browsers limit how often the address may change.
  clearTimeout(linkTimer);
  linkTimer = setTimeout(writeLink, WAIT_MILLISECONDS.sliding);
});
const rays = find<HTMLInputElement>('#rays');

function writeLink(): void {
  const choices = Object.fromEntries(Object.entries(selects).map(([name, { value }]) => [name, value]));
  // Until the problem is read, the page does not yet show what was wished for.
  const { time = session.timeline.time, quantity = choices.quantity } = session.wishes;
  const state = {
    ...choices,
    quantity,
    t: String(time ?? ''),
    zoom: session.zoom.text,
    rays: rays.checked ? '' : 'off',
  };
  const entries = Object.entries(state).filter(([name, value]) => value !== '' || name === 'reference');
  history.replaceState(undefined, '', `#${new URLSearchParams([...entries, ['problem', editor.text]]).toString()}`);
}

function update(wait = 0, isNew = false): void {
  clearTimeout(timer);
  session.stop();
  document.body.dataset.state = 'waiting';
  find('#shared').textContent = '';
  timer = setTimeout(() => {
    void session.start(isNew);
    writeLink();
  }, wait);
}

function markPreset(preset: Preset | undefined): void {
  for (const button of find('#presets').children) button.ariaPressed = String(button.textContent === preset?.name);
  find('#caption span').textContent = preset?.caption ?? 'Your own problem. It is solved again as you type.';
  const href = `./manual/docs/${(preset?.page ?? 'problem-files').replace(/#|$/, '.html$&')}`;
  Object.assign(find('#caption a'), { href, hidden: false });
}

function load(text: string, wishes: Wishes = {}, zoom = ''): void {
  session.wishes = wishes;
  session.zoom.text = zoom;
  find('#restore').hidden = typed === '' || typed === text;
  editor.text = text;
  markPreset(PRESETS.find((preset) => preset.text === text));
  update(0, true);
}

function readLink(): void {
  const link = new URLSearchParams(location.hash.slice(1));
  for (const [name, select] of Object.entries(selects)) {
    const option = [...select.options].find(({ value }) => value === link.get(name));
    if (option) option.selected = true;
  }
  rays.checked = link.get('rays') !== 'off';
  const time = parseFloat(link.get('t') ?? '');
  const wishes = { time: Number.isFinite(time) ? time : undefined, quantity: link.get('quantity') ?? undefined };
  load(link.get('problem') ?? PRESETS[0].text, wishes, link.get('zoom') ?? '');
}

async function share(): Promise<void> {
  writeLink();
  const named = [...session.files.keys()].filter((name) => editor.text.includes(name));
  const note = named.length > 0 ? ` It does not hold ${named.join(', ')}: send that with it.` : '';
  try {
    await navigator.clipboard.writeText(location.href);
    find('#shared').textContent = `The link is copied.${note}`;
  } catch {
    find('#shared').textContent = `Copy the link from the address bar.${note}`;
  }
}

/** A problem file is opened. A model that the problem does not name gets a first problem of its own. */
async function take(files: readonly File[]): Promise<void> {
  const problem = files.find(({ name }) => /\.(ya?ml|json)$/i.test(name));
  const data = files.filter((file) => file !== problem);
  const oversized = files.find(
    (file) => file.size > (file === problem ? LIMITS.problemFileBytes : LIMITS.dataFileBytes),
  );
  if (oversized) return editor.showFault(`"${oversized.name}" is too large, at ${oversized.size} bytes.`);
  // The paper's width of the beams suits only problems without units.
  selects.beams.value = 'fitted';
  for (const file of data) session.files.set(file.name, file);
  find('#files').textContent = session.files.size > 0 ? `Files: ${[...session.files.keys()].join(', ')}` : '';
  if (problem) load(decodeText(new Uint8Array(await problem.arrayBuffer())));
  else if (data.some(({ name }) => editor.text.includes(name))) update();
  // If the file cannot be read as it is, the run says why, at the place in the problem to correct.
  else if (data.length > 0) load(problemForModel(data[0].name, await outlineOf(data[0]).catch(() => undefined)));
}

function wireFiles(): void {
  const input = find<HTMLInputElement>('#file');
  const takeAll = (files?: FileList | null): void =>
    void take([...(files ?? [])]).catch((error) => editor.showFault(error));
  input.addEventListener('change', () => {
    takeAll(input.files);
    input.value = '';
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') takeAll(event.dataTransfer.files);
    });
  }
}

function wireChoices(): void {
  for (const preset of PRESETS) {
    const button = find('#presets').appendChild(element('button', '', preset.name));
    button.addEventListener('click', () => {
      const { quantity, ...choices } = {
        view: 'field',
        tolerance: '1e-3',
        beams: 'fitted',
        launch: 'auto',
        ...preset.choices,
      };
      for (const [name, value] of Object.entries(choices)) selects[name as keyof typeof selects].value = value;
      load(preset.text, { preset, quantity });
    });
  }
  const options = (names: string[]): HTMLOptionElement[] => names.map((name) => new Option(METHOD_TITLES[name], name));
  selects.left.append(...options(Object.keys(METHOD_TITLES)));
  selects.right.append(...options(Object.keys(METHOD_TITLES)));
  selects.right.value = 'gbm';
  selects.reference.append(...options(['fd', 'spectral']), new Option('Nothing', ''));
  const redrawing = [selects.part, selects.view, selects.quantity, rays];
  for (const control of [...Object.values(selects), rays])
    control.addEventListener('change', () =>
      redrawing.includes(control) ? (session.showScene(), writeLink()) : update(),
    );
  selects.view.addEventListener('change', () => (session.zoom.text = ''));
}

/** A preset's model comes with its problem. */
function save(): void {
  download('problem.yaml', [editor.text]);
  for (const [name, file] of session.filesFor(editor.text)) if (!session.files.has(name)) download(name, [file]);
}

function wireButtons(): void {
  const actions: Record<string, () => void> = {
    '#stop': () => (find('#stop').textContent === 'Stop' ? session.stop() : update()),
    '#left button': () => session.download('left'),
    '#right button': () => session.download('right'),
    '#save': save,
    '#share': () => void share(),
    '#restore': () => load(typed),
  };
  for (const [selector, action] of Object.entries(actions)) find(selector).addEventListener('click', action);
}

wireChoices();
wireButtons();
wireFiles();
wireTheme(() => session.redraw());
addEventListener('resize', () => session.redraw());
addEventListener('hashchange', readLink);
readLink();
