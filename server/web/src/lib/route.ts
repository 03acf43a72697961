// Where the user is. Routes live in the URL's fragment, so the server needs only "/", under any prefix.
import { useEffect } from "preact/hooks";
import { Store } from "./store";

export interface Route {
  path: string[];
  query: URLSearchParams;
}

function currentRoute(): Route {
  const [path = "", query = ""] = location.hash.slice(1).split("?");
  // Ids are URL-safe. Dots are dropped so that no link can steer a call to another route of the API.
  return { path: path.split("/").filter((part) => !/^\.*$/.test(part)), query: new URLSearchParams(query) };
}

export const route = new Store(currentRoute());
addEventListener("hashchange", () => route.set(currentRoute()));

export const links = {
  start: "#/",
  jobs: "#/jobs",
  job: (id: string, tab = "", scenario?: number): string =>
    `#/jobs/${id}${tab && `/${tab}`}${scenario === undefined ? "" : `?scenario=${scenario}`}`,
  compare: (before: string, after: string): string => `#/compare/${before}/${after}`,
};

export function go(link: string): void {
  location.hash = link;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · depotwise`;
  }, [title]);
}
