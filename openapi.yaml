openapi: 3.1.0
info:
  title: depotwise
  version: 0.1.0
  summary: Which distribution centers to open when demand and transport costs are uncertain.
  description: |
    Submit a network as a job, wait for the job to end, then fetch its result.

    Errors are RFC 9457 problem details with a stable `code`. Bodies may be compressed with gzip in both
    directions. Every response has an `X-Request-Id`, which is the client's own if it sent one.
servers:
  - url: /
    description: The server that gave this document.
security:
  - bearer: []
  - apiKey: []
  - {}
tags:
  - {name: Jobs, description: "Submit, follow and stop solves."}
  - {name: Results, description: What a job was given and what it found.}
  - {name: Requests, description: Prepare a request without solving it.}
  - {name: Service, description: "Probes, metrics and pages."}

paths:
  /v1/jobs:
    post:
      operationId: submitJob
      tags: [Jobs]
      summary: Submit a job
      description: A 202 means that the job is on disk and will end, even if the server is killed.
      parameters:
        - {$ref: "#/components/parameters/IdempotencyKey"}
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/WebhookUrl"}
        - {$ref: "#/components/parameters/Include"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMedia"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/QueueFull"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listJobs
      tags: [Jobs]
      summary: List jobs, newest first
      parameters:
        - name: state
          in: query
          description: Only jobs in this state.
          schema: {$ref: "#/components/schemas/JobState"}
        - name: limit
          in: query
          description: The most jobs on a page.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 50}
        - name: cursor
          in: query
          description: The `next_cursor` of the page before.
          schema: {type: string}
      responses:
        "200":
          description: A page of jobs.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/JobPage"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getJob
      tags: [Jobs]
      summary: Poll a job
      description: With `Prefer`, waits for the job to end; with `If-None-Match` as well, for it to change.
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/IfNoneMatch"}
      responses:
        "200":
          description: The job.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "304": {$ref: "#/components/responses/NotModified"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteJob
      tags: [Jobs]
      summary: Stop a job and remove it
      responses:
        "204":
          description: The job is gone, with its request and result.
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/events:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: followJob
      tags: [Jobs]
      summary: Follow a job with server-sent events
      description: |
        The data of each event is the whole job, so a client that misses some loses nothing. The event is
        `progress` until the job ends, then `done`; or `deleted`, whose data holds only the `id`. The stream
        closes after either.
      parameters:
        - name: Last-Event-ID
          in: header
          description: The id of the last event received, from any node and across restarts.
          schema: {type: string}
      responses:
        "200":
          description: The stream.
          content:
            text/event-stream:
              schema: {type: string}
        "204":
          description: The client has seen the last event. This stops an `EventSource` from reconnecting.
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/cancel:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    post:
      operationId: cancelJob
      tags: [Jobs]
      summary: Stop a job and keep its best plan
      description: A running job ends within two seconds. A job that has ended stays as it is.
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
      responses:
        "200":
          description: The job, which has ended.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "202":
          description: The job, which is stopping.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/rerun:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    post:
      operationId: rerunJob
      tags: [Jobs]
      summary: Submit a changed copy of a job
      description: |
        The new job starts from this job's plan, if it has one. Under `application/json`, an array is a JSON
        Patch and an object is a Merge Patch. With no body, the request is unchanged.
      parameters:
        - {$ref: "#/components/parameters/IdempotencyKey"}
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/WebhookUrl"}
        - {$ref: "#/components/parameters/Include"}
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
                - {$ref: "#/components/schemas/JsonPatch"}
                - {$ref: "#/components/schemas/MergePatch"}
          application/json-patch+json:
            schema: {$ref: "#/components/schemas/JsonPatch"}
          application/merge-patch+json:
            schema: {$ref: "#/components/schemas/MergePatch"}
      responses:
        "202": {$ref: "#/components/responses/Accepted"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        "429": {$ref: "#/components/responses/QueueFull"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/result:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getResult
      tags: [Results]
      summary: Get the result
      parameters:
        - name: format
          in: query
          description: "`xlsx` holds every table; `csv` holds one."
          schema: {type: string, enum: [json, xlsx, csv], default: json}
        - name: table
          in: query
          description: The table, with `format=csv`.
          schema: {type: string, enum: [summary, centers, flows, scenarios], default: summary}
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/IfNoneMatch"}
      responses:
        "200":
          description: The result.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Result"}
            text/csv:
              schema: {type: string}
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema: {$ref: "#/components/schemas/File"}
        "304": {$ref: "#/components/responses/NotModified"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/request:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getRequest
      tags: [Results]
      summary: Get the request as submitted
      responses:
        "200":
          description: The request, in UTF-8.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Request"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/scenarios:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getScenarios
      tags: [Results]
      summary: Get the scenarios and ambiguity set as used
      description: Submitting both in place of the request's own gives the same answer.
      responses:
        "200":
          description: The scenarios.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ScenarioSet"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/flows:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getFlows
      tags: [Results]
      summary: Get the plan's flows in one scenario
      parameters:
        - name: scenario
          in: query
          description: Counted from 0 in request order. Without it, the mean scenario.
          schema: {type: integer, minimum: 0}
        - name: format
          in: query
          description: The form of the answer.
          schema: {type: string, enum: [json, csv], default: json}
      responses:
        "200":
          description: The flows.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Flows"}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/validate:
    post:
      operationId: validateRequest
      tags: [Requests]
      summary: Check a request without solving it
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Request"}
      responses:
        "200":
          description: The errors, warnings and size. An invalid request gets this answer too.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Validation"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/UnsupportedMedia"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/import:
    post:
      operationId: importTables
      tags: [Requests]
      summary: Turn CSV files or a workbook into a request
      parameters:
        - name: encoding
          in: query
          description: Of CSV files that are not Unicode, such as `windows-1251`. Detected if absent.
          schema: {type: string}
        - name: decimal
          in: query
          description: The decimal mark. Detected if absent.
          schema: {type: string, enum: [point, comma]}
        - name: include
          in: query
          description: With `warnings`, the answer is an `Import`, which holds the request and the warnings.
          schema: {type: string, enum: [warnings]}
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                files:
                  description: CSV files named after their tables, a workbook or a zip. Any field name will do.
                  type: array
                  items: {$ref: "#/components/schemas/File"}
          application/zip:
            schema: {$ref: "#/components/schemas/File"}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema: {$ref: "#/components/schemas/File"}
      responses:
        "200":
          description: A request that is ready to submit.
          headers:
            Import-Warnings:
              description: How many warnings there are.
              schema: {type: integer}
          content:
            application/json:
              schema:
                oneOf:
                  - {$ref: "#/components/schemas/Request"}
                  - {$ref: "#/components/schemas/Import"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/import/template:
    get:
      operationId: getTemplate
      tags: [Requests]
      summary: Get a workbook to fill in
      responses:
        "200":
          description: Every table and column, around a small network.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema: {$ref: "#/components/schemas/File"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/examples:
    get:
      operationId: listExamples
      tags: [Requests]
      summary: List the examples
      responses:
        "200":
          description: The examples, by name.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ExampleList"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/examples/{name}:
    get:
      operationId: getExample
      tags: [Requests]
      summary: Get an example
      parameters:
        - name: name
          in: path
          required: true
          description: A name from the list.
          schema: {type: string}
          example: shanghai
      responses:
        "200":
          description: A request that is ready to submit.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Request"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      operationId: getHealth
      tags: [Service]
      summary: Whether the process answers
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Problem"}

  /readyz:
    get:
      operationId: getReadiness
      tags: [Service]
      summary: Whether the store can take a job and the server is not stopping
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [Service]
      summary: Metrics for Prometheus
      description: Needs a key only if `access.public_metrics` is off.
      responses:
        "200":
          description: The text exposition format.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        default: {$ref: "#/components/responses/Problem"}

  /openapi.yaml:
    get:
      operationId: getSpec
      tags: [Service]
      summary: This document
      security: []
      responses:
        "200":
          description: The document.
          content:
            application/yaml:
              schema: {type: string}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Problem"}

  /docs:
    get:
      operationId: getDocs
      tags: [Service]
      summary: This document as a page
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Problem"}

  /:
    get:
      operationId: getDashboard
      tags: [Service]
      summary: The planning dashboard
      security: []
      responses:
        "200": {$ref: "#/components/responses/Page"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: An API key. Needed when the server has any; a key sees only its own jobs.
    apiKey:
      type: apiKey
      in: header
      name: X-API-Key
      description: The same key in another header.

  parameters:
    JobId:
      name: id
      in: path
      required: true
      description: The job's id.
      schema: {type: string}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: |
        Makes a retry safe: the same key and body give the first job again, for as long as it is kept. The same
        key with another body gets a 422 with the code `idempotency_key_reused`.
      schema: {type: string, minLength: 1, maxLength: 255}
    Prefer:
      name: Prefer
      in: header
      description: "`wait=N` holds the answer until the job ends, for up to N seconds."
      schema: {type: string}
      example: wait=30
    IfNoneMatch:
      name: If-None-Match
      in: header
      description: An `ETag` from before. The answer is 304 if it still holds.
      schema: {type: string}
    WebhookUrl:
      name: webhook_url
      in: query
      description: Gets a signed POST when the job ends. Its host must be in `webhooks.allowed_hosts`.
      schema: {type: string, format: uri}
    Include:
      name: include
      in: query
      description: With `result`, a job that has one by the end of the wait comes with it.
      schema: {type: string, enum: [result]}

  headers:
    ETag:
      description: For `If-None-Match`.
      schema: {type: string}
    RetryAfter:
      description: Seconds to wait before trying again.
      schema: {type: integer}

  responses:
    Accepted:
      description: The job is stored. It may already have ended.
      headers:
        Location:
          description: The job's path.
          required: true
          schema: {type: string}
        Idempotent-Replayed:
          description: Present if an earlier request with this `Idempotency-Key` made the job.
          schema: {type: string, enum: ["true"]}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Job"}
    NotModified:
      description: The `ETag` still holds.
    Healthy:
      description: Yes.
      content:
        application/json:
          schema:
            type: object
            required: [status, version]
            properties:
              status: {type: string, enum: [ok]}
              version: {type: string}
    Page:
      description: The page.
      content:
        text/html:
          schema: {type: string}
    BadRequest:
      description: The body is not JSON that can be read, or a parameter or header is wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unauthorized:
      description: The API key is missing or unknown.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Forbidden:
      description: A server with no keys was called by a foreign name or from a foreign origin.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NotFound:
      description: There is no such thing, or it belongs to another key.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    NoResult:
      description: The code is `not_ready` while the job may yet have a result, and `no_result` if it never will.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooLarge:
      description: The body is past a limit, which the answer names.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    UnsupportedMedia:
      description: The body's encoding or type cannot be read.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Invalid:
      description: The request can be read but is wrong. `errors` has every fault.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    QueueFull:
      description: The queue (`queue_full`) or this key's share of it (`quota_exceeded`) is full.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Unavailable:
      description: The store is down or full, or the server is overloaded or stopping.
      headers:
        Retry-After: {$ref: "#/components/headers/RetryAfter"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Problem:
      description: Any other error.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}

  schemas:
    JobState:
      description: Tells of the job, not the mathematics. An infeasible network is a job that succeeded.
      type: string
      enum: [queued, running, succeeded, failed, cancelled]

    Job:
      type: object
      required: [id, name, state, created_at, started_at, finished_at, progress, error, links]
      properties:
        id: {type: string}
        name: {type: [string, "null"], description: The request's name.}
        state: {$ref: "#/components/schemas/JobState"}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        progress:
          oneOf:
            - {$ref: "#/components/schemas/Progress"}
            - {type: "null"}
        error:
          description: Why the job failed.
          type: [object, "null"]
          required: [code, message]
          properties:
            code: {type: string}
            message: {type: string}
        links:
          description: Paths on this server.
          type: object
          required: [self, request, result, scenarios, flows, events, cancel, rerun]
          properties:
            self: {type: string}
            request: {type: string}
            result: {type: string}
            scenarios: {type: string}
            flows: {type: string}
            events: {type: string}
            cancel: {type: string}
            rerun: {type: string}
        result:
          description: Only in the answer to a submission with `include=result`.
          $ref: "#/components/schemas/Result"

    JobPage:
      type: object
      required: [jobs, next_cursor]
      properties:
        jobs:
          type: array
          items: {$ref: "#/components/schemas/Job"}
        next_cursor: {type: [string, "null"], description: Null on the last page.}

    JsonPatch:
      description: RFC 6902.
      type: array
      items:
        type: object
        required: [op, path]
        properties:
          op: {type: string, enum: [add, remove, replace, move, copy, test]}
          path: {type: string}
          from: {type: string}
          value: {}

    MergePatch:
      description: RFC 7396.
      type: object
      additionalProperties: true

    Problem:
      description: RFC 9457.
      type: object
      required: [type, title, status, code, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code: {type: string, description: "Stable, for programs."}
        detail: {type: string, description: For people.}
        request_id: {type: string, description: Finds the request in the server's log.}
        errors:
          type: array
          items: {$ref: "#/components/schemas/Fault"}

    Fault:
      description: One thing wrong, and where.
      type: object
      required: [pointer, code, message]
      properties:
        pointer: {type: string, description: "A JSON Pointer into the request, such as `/risk/lambda`."}
        code: {type: string}
        message: {type: string}
        file: {type: string, description: "Of an import, as are the sheet, row and column."}
        sheet: {type: string}
        row: {type: integer, minimum: 1}
        column: {type: integer, minimum: 1}

    Import:
      type: object
      required: [request, warnings]
      properties:
        request: {$ref: "#/components/schemas/Request"}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Fault"}

    ExampleList:
      type: object
      required: [examples]
      properties:
        examples:
          type: array
          items:
            type: object
            required: [name, title, size]
            properties:
              name: {type: string}
              title: {type: string}
              size:
                type: object
                required: [suppliers, centers, customers, lanes, scenarios]
                properties:
                  suppliers: {type: integer}
                  centers: {type: integer}
                  customers: {type: integer}
                  lanes: {type: integer}
                  scenarios: {type: integer}

    File:
      type: string
      format: binary

    Request:
      type: object

    Result:
      type: object

    Progress:
      type: object

    Validation:
      type: object

    ScenarioSet:
      type: object

    Flows:
      type: object
