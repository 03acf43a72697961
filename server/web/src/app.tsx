// The frame around every page, and the choice of page.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { apiKey, keyRefused, setApiKey } from "./api/key";
import { JobList } from "./jobs/job-list";
import { JobPage } from "./jobs/job-page";
import { KeyPage } from "./key-page";
import { asError } from "./lib/async";
import { links, route, type Route, useTitle } from "./lib/route";
import { useStore } from "./lib/store";
import { dark, toggleTheme } from "./lib/theme";
import { StartPage } from "./start/start-page";
import { Empty, ErrorNotice } from "./ui/blocks";
import { Icon } from "./ui/icon";
import { ComparePage } from "./what-if/compare-page";

function NoSuchPage(): VNode {
  useTitle("No such page");
  return (
    <Empty title="There is no such page">
      <a class="button" href={links.start}>
        Start a plan
      </a>
    </Empty>
  );
}

/** The page of a route, and what tells it from others: a new identity starts afresh. */
function pageOf({ path, query }: Route): [identity: string, page: VNode] {
  const [section, first, second] = path;
  if (section === undefined) return ["start", <StartPage />];
  if (section === "jobs" && !first) return ["jobs", <JobList />];
  if (section === "jobs" && first) {
    const scenario = /^\d+$/.exec(query.get("scenario") ?? "");
    return [
      first,
      <JobPage id={first} tab={second ?? ""} scenario={scenario ? Number(scenario[0]) : undefined} />,
    ];
  }
  if (section === "compare" && first && second)
    return [first + second, <ComparePage before={first} after={second} />];
  return ["unknown", <NoSuchPage />];
}

function Boundary({ children }: { children: ComponentChildren }): VNode {
  const [thrown, retry] = useErrorBoundary(reportError) as [unknown, () => void];
  return thrown ? <ErrorNotice error={asError(thrown)} retry={retry} /> : <>{children}</>;
}

export function App(): VNode {
  const here = useStore(route);
  const key = useStore(apiKey);
  const refused = useStore(keyRefused);
  const isDark = useStore(dark);
  const [identity, page] = pageOf(here);

  const main = useRef<HTMLElement>(null);
  const shown = useRef(identity);
  useEffect(() => {
    if (shown.current === identity) return;
    shown.current = identity;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [identity]);

  return (
    <>
      <header class="top">
        <button type="button" class="skip" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <a class="brand" href={links.start} aria-label="depotwise">
          <img src="assets/icon.svg" alt="" width="28" height="28" />
          <span>depotwise</span>
        </a>
        <nav aria-label="Site">
          <a href={links.start} aria-current={identity === "start" ? "page" : undefined}>
            New plan
          </a>
          <a href={links.jobs} aria-current={identity === "jobs" ? "page" : undefined}>
            Jobs
          </a>
          <a href="docs">API</a>
        </nav>
        {key !== null && (
          <button
            type="button"
            class="plain"
            aria-label="Forget the API key"
            title="Forget the API key"
            onClick={() => setApiKey(null)}
          >
            <Icon name="key" />
          </button>
        )}
        <button
          type="button"
          class="plain"
          aria-label="Dark mode"
          title="Dark mode"
          aria-pressed={isDark}
          onClick={toggleTheme}
        >
          <Icon name="moon" />
        </button>
      </header>
      <main ref={main} tabIndex={-1}>
        {refused ? <KeyPage /> : <Boundary key={`${identity} ${key ?? ""}`}>{page}</Boundary>}
      </main>
      <footer class="bottom">
        <a href="assets/licenses.txt">Licences and credits</a>
      </footer>
    </>
  );
}
