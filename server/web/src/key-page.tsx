// Stands in for any page while the server wants an API key. The route is kept, so a shared link still arrives.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { apiKey, setApiKey } from "./api/key";
import { useTitle } from "./lib/route";
import { Notice } from "./ui/blocks";

export function KeyPage(): VNode {
  useTitle("API key");
  const [key, setKey] = useState("");
  const [remember, setRemember] = useState(false);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    setApiKey(key.trim(), remember);
  };
  return (
    <form class="card narrow" onSubmit={onSubmit}>
      <h1>This server needs an API key</h1>
      <p class="hint">Ask whoever runs it for one. You will see the jobs that were made with your key.</p>
      {apiKey.value !== null && <Notice tone="error" title="The server does not know that key" />}
      <label class="field">
        <b>API key</b>
        <input
          type="password"
          required
          pattern="\s*[!-~]+\s*"
          title="A key has no spaces or accents."
          autocomplete="off"
          value={key}
          onInput={(event) => setKey(event.currentTarget.value)}
        />
      </label>
      <label class="check">
        <input
          type="checkbox"
          checked={remember}
          onChange={(event) => setRemember(event.currentTarget.checked)}
        />
        Remember it on this computer
      </label>
      <button class="primary">Continue</button>
    </form>
  );
}
