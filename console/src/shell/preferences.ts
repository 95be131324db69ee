// What this browser remembers. Storage may be switched off, and nothing depends on it.

export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(`ambit.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(`ambit.${key}`, value);
  } catch {
    // It is then forgotten with the page.
  }
}

/** `light`, `dark` or `system`. */
export function applyTheme(theme = recall("theme") ?? "system"): void {
  remember("theme", theme);
  document.documentElement.dataset.theme = theme;
}
