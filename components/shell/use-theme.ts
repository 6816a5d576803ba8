import { Monitor, Moon, Sun } from 'lucide-react';
import { useSyncExternalStore } from 'react';
import { parseTheme, THEME_COOKIE, type Theme } from './theme';

export const THEME_CHOICES = [
  { value: 'system', label: 'System theme', icon: Monitor },
  { value: 'light', label: 'Light theme', icon: Sun },
  { value: 'dark', label: 'Dark theme', icon: Moon },
] as const;

const YEAR_SECONDS = 365 * 24 * 60 * 60;
const systemDark = () => window.matchMedia('(prefers-color-scheme: dark)');
const chosenTheme = () => parseTheme(document.documentElement.dataset.theme);

function subscribe(onChange: () => void) {
  const query = systemDark();
  const observer = new MutationObserver(onChange);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  query.addEventListener('change', onChange);
  return () => {
    observer.disconnect();
    query.removeEventListener('change', onChange);
  };
}

export function setTheme(theme: Theme) {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

export const useTheme = () => useSyncExternalStore<Theme>(subscribe, chosenTheme, () => 'system');

const isDark = () => (chosenTheme() === 'system' ? systemDark().matches : chosenTheme() === 'dark');

export const useIsDark = () => useSyncExternalStore(subscribe, isDark, () => false);
