import type { Fault, Problem } from "./types";

/** A call that the server refused, from its RFC 9457 answer, or that never reached it (status 0). */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;
  readonly title: string;
  readonly faults: Fault[];

  constructor({ status, code, title, detail, errors }: Omit<Problem, "type">) {
    super(detail);
    this.status = status;
    this.code = code;
    this.title = title;
    this.faults = errors ?? [];
  }

  /** Whether the same call may succeed later. */
  get transient(): boolean {
    return this.status === 0 || this.status >= 500;
  }

  static async from(response: Response): Promise<ApiError> {
    if (response.headers.get("Content-Type")?.startsWith("application/problem+json")) {
      return new ApiError((await response.json()) as Problem);
    }
    const { status } = response; // A proxy in between has answered.
    return new ApiError({
      status,
      code: "unexpected_answer",
      title: "Unexpected answer",
      detail: `The server answered with HTTP status ${status}.`,
    });
  }

  static unreachable(): ApiError {
    return new ApiError({
      status: 0,
      code: "unreachable",
      title: "The server does not answer",
      detail: "Check that it is running and that you are connected to it.",
    });
  }
}

export function faultsOf(error: unknown): Fault[] {
  return error instanceof ApiError ? error.faults : [];
}
