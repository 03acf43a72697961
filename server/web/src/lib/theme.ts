// Light or dark: the system's choice, unless the user has made another.
import { keep, recall } from "./storage";
import { Store } from "./store";

const systemDark = matchMedia("(prefers-color-scheme: dark)");

function preferredDark(): boolean {
  const chosen = recall("localStorage", "theme");
  return chosen === null ? systemDark.matches : chosen === "dark";
}

export const dark = new Store(preferredDark());
systemDark.addEventListener("change", () => dark.set(preferredDark()));
// Swagger UI's style sheet knows this class too.
dark.subscribe((on) => document.documentElement.classList.toggle("dark-mode", on));

export function toggleTheme(): void {
  dark.set(!dark.value);
  const chosen = dark.value ? "dark" : "light";
  keep("localStorage", "theme", dark.value === systemDark.matches ? null : chosen);
}
