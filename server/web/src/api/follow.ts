// Following a job through its server-sent events. They are read with fetch, as EventSource cannot send a key.
import { EventSourceParserStream } from "eventsource-parser/stream";
import { pause } from "../lib/async";
import { openEvents } from "./client";
import { ApiError } from "./problem";
import type { Job } from "./types";

interface Follower {
  onJob: (job: Job) => void;
  /** The connection broke and is about to be made again. */
  onInterrupted: () => void;
}

const longestPause = 5000;

/**
 * Reports the job as it is and at every change, until it ends or `signal` aborts. Each event holds the whole
 * job, so a new connection has nothing to catch up on.
 */
export async function followJob(id: string, follower: Follower, signal: AbortSignal): Promise<void> {
  for (let failures = 0; !signal.aborted; failures++) {
    try {
      const stream = await openEvents(id, signal);
      const events = stream
        ?.pipeThrough(new TextDecoderStream())
        .pipeThrough(new EventSourceParserStream())
        .getReader();
      for (let next = await events?.read(); next?.value; next = await events?.read()) {
        const { event, data } = next.value;
        if (event === "deleted")
          throw new ApiError({
            status: 404,
            code: "not_found",
            title: "Not found",
            detail: "The job has been deleted.",
          });
        follower.onJob(JSON.parse(data) as Job);
        if (event === "done") return;
        failures = 0;
      }
    } catch (error) {
      if (error instanceof ApiError && !error.transient) throw error;
    }
    follower.onInterrupted();
    await pause(Math.min(longestPause, 250 * 2 ** failures));
  }
}
