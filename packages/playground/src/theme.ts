import { find } from './dom.js';

const KEY = 'frozenwave-theme';

/** Storage may be forbidden, and the choice then lasts only as long as the page. */
function remembered(theme?: string): string | null {
  try {
    if (theme) localStorage.setItem(KEY, theme);
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

/** Follows the system's colours until the user chooses. */
export function wireTheme(onChange: () => void): void {
  const [button, system] = [find('#theme'), matchMedia('(prefers-color-scheme: dark)')];
  let chosen = remembered();
  const apply = (): void => {
    const dark = chosen ? chosen === 'dark' : system.matches;
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    button.ariaPressed = String(dark);
    onChange();
  };
  button.addEventListener('click', () => {
    chosen = button.ariaPressed === 'true' ? 'light' : 'dark';
    remembered(chosen);
    apply();
  });
  system.addEventListener('change', apply);
  apply();
}
