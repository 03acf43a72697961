// Web storage, which a browser may refuse. What it refuses to keep lasts until the page is closed.

type Area = "localStorage" | "sessionStorage";

export function recall(area: Area, name: string): string | null {
  try {
    return window[area].getItem(`depotwise.${name}`);
  } catch {
    return null;
  }
}

export function keep(area: Area, name: string, value: string | null): void {
  try {
    if (value === null) window[area].removeItem(`depotwise.${name}`);
    else window[area].setItem(`depotwise.${name}`, value);
  } catch {
    // The caller still holds the value.
  }
}
