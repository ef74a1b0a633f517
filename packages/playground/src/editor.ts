import { InputError, messageOf } from '@frozenwave/core';
import { element, find } from './dom.js';
import { lineOf } from './problem-text.js';

/** Keys and comments, which a line is split at. */
const MARKED = /((?<!\S)#.*|\b\w{1,40}(?=:(?:\s|$)))/;

function colouredLine(line: string): HTMLElement {
  const parts = line.split(MARKED);
  return element(
    'div',
    '',
    ...parts.map((part, index) => (index % 2 ? element('span', part[0] === '#' ? 'comment' : 'key', part) : part)),
  );
}

/** The text of the problem, with its fault marked in place. */
export class Editor {
  private readonly area = find<HTMLTextAreaElement>('#text');
  private readonly mirror = find('#mirror');
  private readonly fault = find('#fault');

  constructor(onEdit: () => void) {
    this.area.addEventListener('input', () => {
      this.colour();
      onEdit();
    });
  }

  get text(): string {
    return this.area.value;
  }

  set text(text: string) {
    this.area.value = text;
    this.colour();
  }

  /** With no error, clears the fault. */
  showFault(error?: unknown): void {
    this.colour();
    this.fault.textContent = error === undefined ? '' : messageOf(error);
    this.area.ariaInvalid = String(error !== undefined);
    const line = error instanceof InputError ? lineOf(error, this.text) : undefined;
    if (line !== undefined) this.mirror.children.item(line)?.classList.add('faulty');
  }

  private colour(): void {
    const lines = document.createDocumentFragment();
    for (const line of this.text.split('\n')) lines.append(colouredLine(line));
    this.mirror.replaceChildren(lines);
  }
}
