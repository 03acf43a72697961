// The API key: kept for this tab alone, unless the user asks for it to be remembered.
import { keep, recall } from "../lib/storage";
import { Store } from "../lib/store";

export const apiKey = new Store(recall("sessionStorage", "key") ?? recall("localStorage", "key"));

/** Set when the server refuses a call for want of a key that it knows. */
export const keyRefused = new Store(false);

export function setApiKey(key: string | null, remember = false): void {
  keep("sessionStorage", "key", key);
  keep("localStorage", "key", remember ? key : null);
  apiKey.set(key);
  keyRefused.set(false);
}
