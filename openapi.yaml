openapi: 3.1.0
info:
  title: depotwise
  version: 0.1.0
  license: {name: MIT, identifier: MIT}
  summary: Which distribution centers to open when demand and transport costs are uncertain.
  description: |
    Submit a network as a job, wait for the job to end, then fetch its result.

    Errors are RFC 9457 problem details with a stable `code`. Bodies may be compressed with gzip in both
    directions. Every response has an `X-Request-Id`, which is the client's own if it sent one. A W3C
    `traceparent` header is carried into the server's log, and from a submit into all of its job's lines.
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
        - {$ref: "#/components/parameters/Keep"}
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
        - name: label
          in: query
          description: Only jobs with each of these labels, given as `name=value`, or as `name` for any value.
          schema: {type: array, maxItems: 8, items: {type: string}}
        - name: name
          in: query
          description: Only jobs of exactly this name.
          schema: {type: string}
        - name: parent
          in: query
          description: Only reruns of the job with this id.
          schema: {type: string}
        - name: created_after
          in: query
          description: Only jobs submitted at this time or later. RFC 3339, or a date for its start in UTC.
          schema: {type: string}
          example: "2031-03-01"
        - name: created_before
          in: query
          description: Only jobs submitted before this time, in the same form.
          schema: {type: string}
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
        - {$ref: "#/components/parameters/Include"}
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
    patch:
      operationId: updateJob
      tags: [Jobs]
      summary: Change a job's labels, or keep it from expiring
      parameters:
        - {$ref: "#/components/parameters/IfMatch"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/JobChanges"}
      responses:
        "200":
          description: The job as it is now.
          headers:
            ETag: {$ref: "#/components/headers/ETag"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Job"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "412": {$ref: "#/components/responses/Changed"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteJob
      tags: [Jobs]
      summary: Stop a job and remove it
      parameters:
        - {$ref: "#/components/parameters/IfMatch"}
      responses:
        "204":
          description: The job is gone, with its request and result. Its reruns stay whole.
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "412": {$ref: "#/components/responses/Changed"}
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
        `progress` until the job ends, then `done`; or `deleted`. The stream
        closes after either. With `Accept: text/event-stream`, a stream that ends at once takes the place of a 503,
        so that an `EventSource` connects again.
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
              schema: {$ref: "#/components/schemas/JobEvent"}
        "204":
          description: No events, as the client has seen the last. This stops an `EventSource` from reconnecting.
          content:
            text/event-stream:
              schema: {$ref: "#/components/schemas/JobEvent"}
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
        Patch and an object is a Merge Patch. With no body, the request is unchanged. The new job names this one
        as its `parent`, and has its labels unless the patch changes them.
      parameters:
        - {$ref: "#/components/parameters/IdempotencyKey"}
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/WebhookUrl"}
        - {$ref: "#/components/parameters/Keep"}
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
          description: Any but `json` gives the answer of `result.FORMAT`. A generated client should call that, which has its type.
          schema: {type: string, enum: [json, xlsx, csv, html], default: json}
        - {$ref: "#/components/parameters/Table"}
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
        "304": {$ref: "#/components/responses/NotModified"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/result.html:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getReport
      tags: [Results]
      summary: Get the result as a report to print
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/IfNoneMatch"}
      responses:
        "200":
          description: One page that needs no other file.
          content:
            text/html:
              schema: {type: string}
        "304": {$ref: "#/components/responses/NotModified"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/result.xlsx:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getResultWorkbook
      tags: [Results]
      summary: Get the result as a workbook
      parameters:
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/IfNoneMatch"}
      responses:
        "200":
          description: A sheet for each table that the result has.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema: {$ref: "#/components/schemas/Binary"}
        "304": {$ref: "#/components/responses/NotModified"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/result.csv:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getResultTable
      tags: [Results]
      summary: Get one table of the result
      parameters:
        - {$ref: "#/components/parameters/Table"}
        - {$ref: "#/components/parameters/Prefer"}
        - {$ref: "#/components/parameters/IfNoneMatch"}
      responses:
        "200":
          description: The table.
          content:
            text/csv:
              schema: {type: string}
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
      description: Submitting both in place of the request's own gives the same answer. A long answer is streamed.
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
        - {$ref: "#/components/parameters/FlowsScenario"}
        - {$ref: "#/components/parameters/FlowsPlan"}
        - {$ref: "#/components/parameters/FlowsCustomer"}
        - {$ref: "#/components/parameters/FlowsCenter"}
        - {$ref: "#/components/parameters/FlowsProduct"}
        - name: format
          in: query
          description: "`csv` gives the answer of `flows.csv`. A generated client should call that, which has its type."
          schema: {type: string, enum: [json, csv], default: json}
      responses:
        "200":
          description: The flows.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Flows"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/NoResult"}
        "422": {$ref: "#/components/responses/Invalid"}
        "503": {$ref: "#/components/responses/Unavailable"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/jobs/{id}/flows.csv:
    parameters:
      - {$ref: "#/components/parameters/JobId"}
    get:
      operationId: getFlowsTable
      tags: [Results]
      summary: Get the plan's flows in one scenario as a table
      parameters:
        - {$ref: "#/components/parameters/FlowsScenario"}
        - {$ref: "#/components/parameters/FlowsPlan"}
        - {$ref: "#/components/parameters/FlowsCustomer"}
        - {$ref: "#/components/parameters/FlowsCenter"}
        - {$ref: "#/components/parameters/FlowsProduct"}
      responses:
        "200":
          description: The flows.
          content:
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
          description: >-
            With `warnings`, the answer is an `Import`, which holds the request and the warnings. With `matching`, it is an
            `ImportReview`, and its status is 200 even if the tables have faults.
          schema: {type: string, enum: [warnings, matching]}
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
                  items: {$ref: "#/components/schemas/Binary"}
                matching:
                  description: A saved `Matching`, as the value of this field or as a file whose name ends in `.json`.
                  $ref: "#/components/schemas/Matching"
          application/zip:
            schema: {$ref: "#/components/schemas/Binary"}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
            schema: {$ref: "#/components/schemas/Binary"}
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
                  - {$ref: "#/components/schemas/ImportReview"}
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
              schema: {$ref: "#/components/schemas/Binary"}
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
    IfMatch:
      name: If-Match
      in: header
      description: An `ETag` from before. The answer is 412, and nothing is done, if the job has changed since.
      schema: {type: string}
    Keep:
      name: keep
      in: query
      description: Keeps the new job from expiring.
      schema: {type: boolean, default: false}
    WebhookUrl:
      name: webhook_url
      in: query
      description: Gets a signed POST when the job ends. Its host must be in `webhooks.allowed_hosts`.
      schema: {type: string, format: uri}
    Include:
      name: include
      in: query
      description: With `result`, a job that has one by the end of any wait comes with it.
      schema: {type: string, enum: [result]}
    Table:
      name: table
      in: query
      description: The table that a CSV file holds.
      schema:
        type: string
        default: summary
        enum: [summary, centers, flows, scenarios, flow_costs, suppliers, sources, baseline, service,
               cost_to_serve, site_count, alternatives, closures, lambda_sweep, ambiguity_sweep, comparison,
               out_of_sample, cross_validation, reduction, recommended, recommended_centers, recommended_flows,
               recommended_scenarios, recommended_flow_costs, recommended_suppliers, recommended_sources,
               recommended_baseline, recommended_service, recommended_cost_to_serve, recommended_alternatives]
    FlowsScenario:
      name: scenario
      in: query
      description: Counted from 0 in request order. Without it, the mean scenario.
      schema: {type: integer, minimum: 0}
    FlowsPlan:
      name: plan
      in: query
      description: With `recommended`, the flows of the result's recommended plan, if it has one.
      schema: {type: string, enum: [recommended]}
    FlowsCustomer:
      name: customer
      in: query
      description: Only what is delivered to the customer with this id, and its unmet demand.
      schema: {type: string}
    FlowsCenter:
      name: center
      in: query
      description: Only what enters or leaves the center with this id.
      schema: {type: string}
    FlowsProduct:
      name: product
      in: query
      description: Only the product with this id. No filter changes `profit`, which is the whole plan's.
      schema: {type: string}

  headers:
    ETag:
      description: For `If-None-Match` and `If-Match`.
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
    Changed:
      description: The job has changed since the `ETag` in `If-Match`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    TooLarge:
      description: The body, or the memory that the answer would take, is past a limit, which the answer names.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    UnsupportedMedia:
      description: The body's encoding or type cannot be read. Tables go to `/v1/import`.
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
      required: [id, name, labels, parent, state, queue_position, attempts, created_at, started_at, finished_at, keep,
                 expires_at, progress, result_status, error, webhook, links]
      properties:
        id: {type: string}
        name: {type: [string, "null"], description: The request's name.}
        labels: {$ref: "#/components/schemas/JobLabels"}
        parent: {type: [string, "null"], description: "The id of the job that this one reruns, which may be gone."}
        state: {$ref: "#/components/schemas/JobState"}
        queue_position:
          description: From 1, while it is queued. Keys take turns, so it is a guide and no promise.
          type: [integer, "null"]
        attempts: {type: integer, description: How often a worker has started it.}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, "null"], format: date-time}
        finished_at: {type: [string, "null"], format: date-time}
        keep: {type: boolean, description: Whether it is kept from expiring.}
        expires_at:
          description: When it will be removed. Null until it ends, and if it is kept.
          type: [string, "null"]
          format: date-time
        progress:
          oneOf:
            - {$ref: "#/components/schemas/Progress"}
            - {type: "null"}
        result_status:
          description: The result's `status`, once there is a result.
          oneOf:
            - {$ref: "#/components/schemas/Status"}
            - {type: "null"}
        webhook:
          description: What became of its webhook, if it has one.
          type: [object, "null"]
          required: [state, attempts, last_error]
          properties:
            state:
              description: "`unknown` is for a webhook that release 0.1.0 settled, as that kept no record."
              type: string
              enum: [pending, delivered, failed, unknown]
            attempts: {type: integer}
            last_error: {type: [string, "null"]}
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
          description: Only with `include=result`, once the job has one.
          $ref: "#/components/schemas/Result"

    JobLabels:
      description: To find a job by. A name has up to 63 ASCII letters, digits and `. _ / -`, and a value up to 255 bytes.
      type: object
      maxProperties: 32
      additionalProperties: {type: string}

    JobChanges:
      description: A Merge Patch of a job. What it leaves out stays as it is.
      type: object
      additionalProperties: false
      properties:
        labels:
          description: Null removes a label, or all of them.
          type: [object, "null"]
          additionalProperties: {type: [string, "null"]}
        keep: {type: boolean, description: A job that is no longer kept gets its whole retention from then.}

    JobEvent:
      description: The data of one event, which is the job unless that has been deleted.
      oneOf:
        - {$ref: "#/components/schemas/Job"}
        - type: object
          required: [id, state]
          properties:
            id: {type: string}
            state: {type: string, enum: [deleted]}

    JobPage:
      type: object
      required: [jobs, next_cursor]
      properties:
        jobs:
          type: array
          items: {$ref: "#/components/schemas/Job"}
        next_cursor: {type: [string, "null"], description: Null on the last page.}

    JsonPatch:
      description: RFC 6902. In a path, `id=ID` may stand for a position in a list, as in `/network/centers/id=North/status`.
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
      description: 'RFC 7396. An object patches a list of nodes by their ids, as in `{"network": {"centers": {"North": {"status": "closed"}}}}`.'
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
      not: {required: [matching]}
      properties:
        request: {$ref: "#/components/schemas/Request"}
        warnings:
          type: array
          items: {$ref: "#/components/schemas/Fault"}
        conversions:
          description: Each change of unit, with an example.
          type: array
          items: {$ref: "#/components/schemas/Fault"}

    Matching:
      description: Which sheet is which table, which column is which, and answers to the import's questions. The rest is guessed.
      type: object
      additionalProperties: false
      properties:
        version: {type: integer, enum: [1]}
        sheets:
          description: By the name of the worksheet, or of the CSV file without its extension.
          type: object
          additionalProperties:
            type: object
            required: [table]
            additionalProperties: false
            properties:
              table: {type: [string, "null"], description: "`null` leaves the sheet out."}
              columns:
                description: The table's field for each heading. `null` leaves the column out.
                type: object
                additionalProperties: {type: [string, "null"]}
        answers:
          description: Settings by key, as in the table `settings`, over which they win.
          type: object
          additionalProperties: {type: [string, number, boolean]}

    ImportReview:
      description: What an import made of the files, for a person to check and correct.
      type: object
      required: [request, errors, warnings, matching, sheets, tables, questions, conversions, unused]
      properties:
        request:
          description: "`null` if there are errors."
          oneOf: [{$ref: "#/components/schemas/Request"}, {type: "null"}]
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        matching: {$ref: "#/components/schemas/Matching"}
        sheets:
          type: array
          items:
            type: object
            required: [name, file, sheet, rows, columns]
            properties:
              name: {type: string, description: Its key in the matching.}
              file: {type: string}
              sheet: {type: [string, "null"]}
              rows: {type: integer, description: Under the header.}
              columns:
                description: The first 64.
                type: array
                items:
                  type: object
                  required: [heading, samples]
                  properties:
                    heading: {type: string, description: Its key in the matching.}
                    samples: {type: array, items: {type: string}}
        tables:
          description: What a sheet and its columns can be.
          type: array
          items:
            type: object
            required: [name, title, fields]
            properties:
              name: {type: string}
              title: {type: string}
              fields:
                type: array
                items:
                  type: object
                  required: [name, title, required]
                  properties:
                    name: {type: string}
                    title: {type: string}
                    required: {type: boolean}
        questions:
          description: What the tables do not say, whether or not the matching answers it.
          type: array
          items:
            type: object
            required: [id, text, hint, type, options, suggested, required]
            properties:
              id: {type: string, description: Its key in the matching's answers.}
              text: {type: string}
              hint: {type: string}
              type: {type: string, enum: [choice, number, text]}
              options:
                type: array
                items:
                  type: object
                  required: [value, label]
                  properties:
                    value: {type: string}
                    label: {type: string}
              suggested: {type: [string, number, "null"], description: Assumed until there is an answer.}
              required: {type: boolean, description: Whether there is an error until it is answered.}
        conversions: {type: array, items: {$ref: "#/components/schemas/ImportNote"}}
        unused: {type: array, items: {$ref: "#/components/schemas/ImportNote"}}

    ImportNote:
      allOf:
        - {$ref: "#/components/schemas/Fault"}
        - type: object
          required: [name, heading]
          properties:
            name: {type: [string, "null"], description: The sheet's key in the matching.}
            heading: {type: [string, "null"], description: The column's.}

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

    Binary:
      type: string
      format: binary

    Request:
      description: A network and the question to ask of it. An optional member may also be null.
      type: object
      additionalProperties: false
      required: [network]
      properties:
        name: {type: string}
        labels: {$ref: "#/components/schemas/JobLabels"}
        currency: {type: string, description: "Labels every amount of money, such as `EUR`."}
        unit: {type: string, description: "Labels every quantity of goods, such as `pallet`."}
        period: {$ref: "#/components/schemas/Period"}
        network: {$ref: "#/components/schemas/Network"}
        uncertainty:
          description: One of the two. Left out, scenarios are generated if any stddev is given.
          type: object
          additionalProperties: false
          properties:
            generate: {$ref: "#/components/schemas/Generate"}
            scenarios: {type: array, items: {$ref: "#/components/schemas/Scenario"}, minItems: 1}
        caution: {$ref: "#/components/schemas/Caution"}
        ambiguity: {$ref: "#/components/schemas/Ambiguity"}
        risk: {$ref: "#/components/schemas/Risk"}
        plan:
          oneOf: [{$ref: "#/components/schemas/Plan"}, {type: "null"}]
          description: Fixes what it states. Only the rest is searched.
        what_if: {type: array, items: {$ref: "#/components/schemas/WhatIf"}}
        edited_demand:
          description: Set by a rerun, for a warning. The customers whose `demand` it changed, and not the scenarios.
          type: array
          items: {$ref: "#/components/schemas/Id"}
        solver: {$ref: "#/components/schemas/SolverSettings"}
        analysis: {oneOf: [{$ref: "#/components/schemas/Studies"}, {type: "null"}]}

    Period:
      description: The length of time that demands, capacities and fixed costs are for.
      type: string
      enum: [day, week, month, quarter, year]

    Caution:
      description: |
        Sets `ambiguity` and `risk` in one word; their stated members win. `none` is the nominal set with
        λ = 1. `balanced` is total variation 0.05 with CVaR at λ = 0.7 and α = 0.9, and `high` is 0.2 with
        λ = 0.3. `paper` is the defaults of both.
      type: string
      enum: [none, balanced, high, paper]

    WhatIf:
      description: Multiplies demands or lane costs, in the network and in every scenario. Entries compound.
      type: object
      additionalProperties: false
      required: [scale, factor]
      properties:
        scale: {type: string, enum: [demand, rates]}
        factor: {type: number, minimum: 0, maximum: 1000, description: "1.2 is 20% more."}
        customers: {type: array, items: {$ref: "#/components/schemas/Id"}, description: Of `demand`. Default all.}
        products: {type: array, items: {$ref: "#/components/schemas/Id"}, description: Of `demand`. Default all.}
        lanes:
          description: Of `rates`. Default all.
          type: array
          items: {type: string, enum: [inbound, transfer, outbound, direct]}

    Id:
      description: Unique within its tier. A whole number is read as its text.
      type: [string, integer]
      minLength: 1
      maxLength: 256
      minimum: 0

    Network:
      description: Needs `centers`, `greenfield` or both.
      type: object
      additionalProperties: false
      required: [customers, outbound]
      properties:
        price: {$ref: "#/components/schemas/UnitAmount", description: For customers with none of their own. Default 0.}
        shortage_cost: {$ref: "#/components/schemas/ShortageCost", description: For customers with none of their own.}
        single_source: {type: boolean, description: For customers that do not say.}
        min_open: {type: integer, minimum: 0}
        max_open: {type: [integer, "null"], minimum: 0}
        budget: {type: [number, "null"], minimum: 0, description: On the fixed costs of all open sites.}
        service: {type: array, items: {$ref: "#/components/schemas/ServiceRule"}}
        co2_price: {type: number, minimum: 0, maximum: 1000000000000000, description: For each tonne.}
        distance_bands:
          description: Where the result's bands of distance end, in km. By default they suit the network.
          type: array
          items: {type: number, minimum: 0}
        country: {type: string, description: For nodes that give a `city` and no country.}
        places: {type: array, items: {$ref: "#/components/schemas/Place"}}
        products: {type: array, items: {$ref: "#/components/schemas/Product"}}
        suppliers: {type: array, items: {$ref: "#/components/schemas/Supplier"}}
        centers: {type: array, items: {$ref: "#/components/schemas/Center"}}
        greenfield: {$ref: "#/components/schemas/Greenfield"}
        customers: {type: array, items: {$ref: "#/components/schemas/Customer"}, minItems: 1}
        inbound: {$ref: "#/components/schemas/Lanes", description: Supplier to center. Required with suppliers.}
        transfer: {$ref: "#/components/schemas/Lanes", description: Center to center. Needs suppliers.}
        outbound: {$ref: "#/components/schemas/Lanes", description: Center to customer.}
        direct: {$ref: "#/components/schemas/Lanes", description: Supplier to customer.}

    Product:
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        weight: {type: number, exclusiveMinimum: 0, description: What lane costs count. Default 1.}
        volume: {type: number, exclusiveMinimum: 0, description: What capacities count. Default 1.}

    UnitAmount:
      description: One number for all products, or an object by product.
      type: [number, object]
      minimum: 0
      maximum: 1000000000000000
      additionalProperties: {type: [number, "null"], minimum: 0, maximum: 1000000000000000}

    ShortageCost:
      description: For each unit not served, or an object by product. Null means that all must be served.
      type: [number, object, "null"]
      minimum: 0
      maximum: 1000000000000000
      additionalProperties: {type: [number, "null"], minimum: 0, maximum: 1000000000000000}

    ProductCapacity:
      description: By product, the most units that may leave the site.
      type: object
      additionalProperties: {type: [number, "null"], minimum: 0}

    ServiceRule:
      description: In every scenario, this share of the weight of all demand arrives over lanes no longer than this.
      type: object
      additionalProperties: false
      required: [within_km, share]
      properties:
        within_km: {type: number, minimum: 0}
        share: {type: number, minimum: 0, maximum: 1}

    Place:
      description: A place of your own, such as a postcode. A node's `city` is looked up among these first.
      type: object
      additionalProperties: false
      required: [name, lat, lon]
      properties:
        name: {type: [string, integer]}
        region: {type: string}
        country: {type: string}
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, minimum: -180, maximum: 180}

    Size:
      description: One way to build a site. Its cost for each unit replaces the site's.
      type: object
      additionalProperties: false
      required: [id, fixed_cost]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        fixed_cost: {type: number, minimum: 0, maximum: 1000000000000000}
        capacity: {type: [number, "null"], minimum: 0, description: Unlimited if left out.}
        handling_cost: {$ref: "#/components/schemas/UnitAmount", description: At a center.}
        processing_cost: {$ref: "#/components/schemas/UnitAmount", description: At a supplier.}

    Supplier:
      description: With a `fixed_cost` or `sizes` it is a candidate, and otherwise it is open.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, minimum: -180, maximum: 180}
        x: {type: number, description: "With `y`, a point on a plane, in km."}
        "y": {type: number}
        city: {type: string, description: "A town, or one of `places`, in place of coordinates."}
        postcode: {type: [string, integer], description: "Looked up among `places` only, before `city`."}
        region: {type: string}
        country: {type: string, description: A name or an ISO code.}
        fixed_cost: {type: number, minimum: 0, maximum: 1000000000000000}
        capacity: {type: [number, "null"], minimum: 0, description: In volume. Unlimited if left out.}
        sizes: {type: array, items: {$ref: "#/components/schemas/Size"}, minItems: 1}
        product_capacity: {$ref: "#/components/schemas/ProductCapacity"}
        closing_cost: {type: number, minimum: 0, maximum: 1000000000000000, description: Paid if it is not open.}
        status: {type: string, enum: [candidate, open, closed]}
        existing: {$ref: "#/components/schemas/Existing"}
        product_cost: {$ref: "#/components/schemas/UnitAmount", description: "As an object, it lists all that is supplied."}
        processing_cost: {$ref: "#/components/schemas/UnitAmount"}

    Center:
      description: Needs a `fixed_cost`, or `sizes` in place of that and `capacity`.
      type: object
      additionalProperties: false
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, minimum: -180, maximum: 180}
        x: {type: number, description: "With `y`, a point on a plane, in km."}
        "y": {type: number}
        city: {type: string, description: "A town, or one of `places`, in place of coordinates."}
        postcode: {type: [string, integer], description: "Looked up among `places` only, before `city`."}
        region: {type: string}
        country: {type: string, description: A name or an ISO code.}
        fixed_cost: {type: number, minimum: 0, maximum: 1000000000000000}
        capacity: {type: [number, "null"], minimum: 0, description: In volume. Unlimited if left out.}
        sizes: {type: array, items: {$ref: "#/components/schemas/Size"}, minItems: 1}
        product_capacity: {$ref: "#/components/schemas/ProductCapacity"}
        closing_cost: {type: number, minimum: 0, maximum: 1000000000000000, description: Paid if it is not open.}
        status: {type: string, enum: [candidate, open, closed]}
        existing: {$ref: "#/components/schemas/Existing"}
        handling_cost: {$ref: "#/components/schemas/UnitAmount"}

    Existing:
      description: Whether the site is in use today or, if it has sizes, the id of the size in use.
      type: [boolean, string, integer]

    Greenfield:
      description: Proposes centers with these members at towns near the demand. Their lanes must be by distance.
      type: object
      additionalProperties: false
      properties:
        count: {type: integer, minimum: 1, maximum: 200, description: The most to propose.}
        status:
          description: By id, proposed centers to force open or closed.
          type: object
          additionalProperties: {type: string, enum: [candidate, open, closed]}
        fixed_cost: {type: number, minimum: 0, maximum: 1000000000000000}
        capacity: {type: [number, "null"], minimum: 0, description: In volume. Unlimited if left out.}
        sizes: {type: array, items: {$ref: "#/components/schemas/Size"}, minItems: 1}
        product_capacity: {$ref: "#/components/schemas/ProductCapacity"}
        handling_cost: {$ref: "#/components/schemas/UnitAmount"}

    Customer:
      type: object
      additionalProperties: false
      required: [id, demand]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, minimum: -180, maximum: 180}
        x: {type: number, description: "With `y`, a point on a plane, in km."}
        "y": {type: number}
        city: {type: string, description: "A town, or one of `places`, in place of coordinates."}
        postcode: {type: [string, integer], description: "Looked up among `places` only, before `city`."}
        region: {type: string}
        country: {type: string, description: A name or an ISO code.}
        demand: {$ref: "#/components/schemas/UnitAmount", description: "With products, an object."}
        demand_stddev: {$ref: "#/components/schemas/UnitAmount"}
        price: {$ref: "#/components/schemas/UnitAmount"}
        price_elasticity: {$ref: "#/components/schemas/UnitAmount", description: Units of demand lost for each unit of price.}
        shortage_cost: {$ref: "#/components/schemas/ShortageCost"}
        single_source: {type: boolean, description: Whether one site must serve it in every scenario.}

    Matrix:
      type: array
      items: {type: array, items: {type: [number, "null"], minimum: 0, maximum: 1000000000000000}}
      description: A row for each origin and a column for each destination.

    Lanes:
      description: |
        A matrix (`cost`, `km` or both), a list (`lanes`), or else a lane between every pair. A lane with no
        cost of its own costs `base_cost` + `cost_per_km` × its distance, for each unit of weight.
      type: object
      additionalProperties: false
      properties:
        cost: {$ref: "#/components/schemas/Matrix", description: Null is no lane.}
        km: {$ref: "#/components/schemas/Matrix", description: "Distances. With no `cost`, null is no lane."}
        lanes:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [from, to]
            properties:
              from: {$ref: "#/components/schemas/Id"}
              to: {$ref: "#/components/schemas/Id"}
              mode: {type: string, description: Tells apart lanes that join the same pair.}
              cost: {$ref: "#/components/schemas/UnitAmount", description: "As an object, only those products may use the lane."}
              km: {type: number, minimum: 0, maximum: 1000000000000000}
              co2_per_km: {type: number, minimum: 0, maximum: 1000000000000000}
              stddev: {type: number, minimum: 0, maximum: 1000000000000000}
              capacity: {type: [number, "null"], minimum: 0, description: Unlimited if left out.}
        cost_per_km: {type: number, minimum: 0, maximum: 1000000000000000}
        base_cost: {type: number, minimum: 0, maximum: 1000000000000000}
        road_factor: {type: number, exclusiveMinimum: 0}
        max_km: {type: [number, "null"], minimum: 0, description: No lane is longer.}
        co2_per_km:
          type: number
          minimum: 0
          maximum: 1000000000000000
          description: Kilograms of CO₂ for each unit of weight and km.
        stddev:
          oneOf: [{type: number, minimum: 0, maximum: 1000000000000000}, {$ref: "#/components/schemas/Matrix"}]

    Generate:
      description: The spreads apply to whatever has no stddev of its own. Give a stddev or a cv, not both.
      type: object
      additionalProperties: false
      properties:
        count: {type: integer, minimum: 1, description: Default 1000.}
        seed: {type: integer, minimum: 0}
        distribution: {type: string, enum: [normal, lognormal, uniform]}
        cost_stddev: {type: number, minimum: 0, maximum: 1000000000000000}
        cost_cv: {type: number, minimum: 0, maximum: 1000}
        demand_stddev: {type: number, minimum: 0, maximum: 1000000000000000}
        demand_cv: {type: number, minimum: 0, maximum: 1000}
        demand_correlation: {type: number, minimum: 0, maximum: 1, description: Between any two demands. Default 0.}

    Scenario:
      type: object
      additionalProperties: false
      properties:
        id: {$ref: "#/components/schemas/Id"}
        probability: {type: number, minimum: 0, maximum: 1, description: For all scenarios or for none.}
        demand: {$ref: "#/components/schemas/Demands"}
        supplier_capacity: {$ref: "#/components/schemas/NodeValues"}
        center_capacity: {$ref: "#/components/schemas/NodeValues"}
        inbound_cost: {$ref: "#/components/schemas/LaneCosts"}
        outbound_cost: {$ref: "#/components/schemas/LaneCosts"}
        transfer_cost: {$ref: "#/components/schemas/LaneCosts"}
        direct_cost: {$ref: "#/components/schemas/LaneCosts"}

    Demands:
      description: In customer order, or by id. With products, each is an object. Null keeps the network's value.
      oneOf:
        - {type: array, items: {$ref: "#/components/schemas/Demand"}}
        - {type: object, additionalProperties: {$ref: "#/components/schemas/Demand"}}

    Demand:
      type: [number, object, "null"]
      minimum: 0
      additionalProperties: {type: [number, "null"], minimum: 0}

    NodeValues:
      description: In node order, or by id. Null keeps the network's value.
      oneOf:
        - {type: array, items: {type: [number, "null"], minimum: 0}}
        - {type: object, additionalProperties: {type: [number, "null"], minimum: 0}}

    LaneCosts:
      description: A matrix, an array in the order of a lane list, or chosen lanes. Null keeps the network's value.
      anyOf:
        - {$ref: "#/components/schemas/Matrix"}
        - {type: array, items: {type: [number, "null"], minimum: 0, maximum: 1000000000000000}}
        - type: array
          items:
            type: object
            additionalProperties: false
            required: [from, to, cost]
            properties:
              from: {$ref: "#/components/schemas/Id"}
              to: {$ref: "#/components/schemas/Id"}
              mode: {type: string}
              cost: {type: [number, "null"], minimum: 0, maximum: 1000000000000000}

    Ambiguity:
      type: object
      additionalProperties: false
      properties:
        type: {type: string, enum: [nominal, moment, wasserstein, total_variation], description: Default `moment`.}
        moments: {type: string, enum: [mean, variance, covariance], description: Default `variance`.}
        tolerance:
          type: number
          minimum: 0
          maximum: 1000000000000000
          description: In standard errors. Default 0 for generated scenarios and 2 for given ones.
        radius:
          type: number
          minimum: 0
          maximum: 1000000000000000
          description: |
            Required for `wasserstein` and `total_variation`. For the latter it is a share of the probability:
            one above 1 acts as 1, with a warning.

    Risk:
      type: object
      additionalProperties: false
      properties:
        measure:
          type: string
          enum: [semi_variance, semi_deviation, variance, cvar, value_at_risk]
          description: Default `semi_variance`.
        lambda: {type: number, minimum: 0, maximum: 1, description: The weight of the expected cost. Default 0.9.}
        alpha:
          type: number
          exclusiveMinimum: 0
          exclusiveMaximum: 1
          description: The level of `cvar` and `value_at_risk`. Default 0.95.

    Plan:
      type: object
      additionalProperties: false
      properties:
        open: {type: array, items: {$ref: "#/components/schemas/Id"}, description: All the open centers.}
        open_suppliers: {type: array, items: {$ref: "#/components/schemas/Id"}, description: All the open suppliers.}
        sizes: {type: object, additionalProperties: {$ref: "#/components/schemas/Id"}, description: By site.}
        sources:
          description: By customer. Null is no source.
          type: object
          additionalProperties: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}

    SolverSettings:
      type: object
      additionalProperties: false
      properties:
        method: {type: string, enum: [auto, dshga, exact]}
        seed: {type: integer, minimum: 0}
        seeds: {type: integer, minimum: 1, description: "Independent searches, from consecutive seeds."}
        threads: {type: [integer, "null"], minimum: 1}
        time_limit_seconds: {type: [number, "null"], minimum: 0, description: For the whole run.}
        population: {type: [integer, "null"], minimum: 2}
        generations: {type: [integer, "null"], minimum: 0}
        crossover_rate: {type: number, minimum: 0, maximum: 1}
        mutation_rate: {type: [number, "null"], minimum: 0, maximum: 1}
        stall_generations: {type: [integer, "null"], minimum: 0, description: "0 never stops on a stall."}
        local_search: {type: boolean}
        recourse: {type: string, enum: [network, clp]}
        gap: {type: number, minimum: 0, maximum: 1, description: The relative gap that counts as proved.}
        initial_plans:
          type: array
          items: {oneOf: [{type: array, items: {$ref: "#/components/schemas/Id"}}, {$ref: "#/components/schemas/Plan"}]}

    Studies:
      description: An empty object asks for a study with its defaults.
      type: object
      additionalProperties: false
      properties:
        lambda_sweep:
          type: object
          additionalProperties: false
          properties:
            values: {type: array, items: {type: number, minimum: 0, maximum: 1}, minItems: 1}
        ambiguity_sweep:
          type: object
          additionalProperties: false
          properties:
            values: {type: array, items: {type: number, minimum: 0, maximum: 1000000000000000}, minItems: 1}
        comparison:
          type: object
          additionalProperties: false
          properties:
            models: {type: array, items: {$ref: "#/components/schemas/Model"}}
            plans:
              type: array
              items:
                type: object
                additionalProperties: false
                required: [name, open]
                properties:
                  name: {type: string}
                  open: {type: array, items: {$ref: "#/components/schemas/Id"}}
                  open_suppliers: {type: array, items: {$ref: "#/components/schemas/Id"}}
                  sizes: {type: object, additionalProperties: {$ref: "#/components/schemas/Id"}}
                  sources: {type: object, additionalProperties: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}}
        out_of_sample:
          description: At most one of `count`, `holdout` and `scenarios`.
          type: object
          additionalProperties: false
          properties:
            count: {type: integer, minimum: 1}
            holdout: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
            scenarios: {type: array, items: {$ref: "#/components/schemas/Scenario"}, minItems: 1}
            seed: {type: integer, minimum: 0}
            confidence: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
        cross_validation:
          type: object
          additionalProperties: false
          properties:
            values: {type: array, items: {type: number, minimum: 0, maximum: 1000000000000000}, minItems: 1}
            folds: {type: integer, minimum: 2}
            seed: {type: integer, minimum: 0}
        alternatives:
          type: object
          additionalProperties: false
          properties:
            count: {type: integer, minimum: 1, maximum: 100}
        closures:
          type: object
          additionalProperties: false
          properties:
            replan: {type: boolean}
        reduction:
          type: object
          additionalProperties: false
          properties:
            count: {type: integer, minimum: 1}
            seed: {type: integer, minimum: 0}
            replace_search: {type: boolean}
        site_count:
          description: The best plan with each number of open centers. By default, those around the chosen plan's.
          type: object
          additionalProperties: false
          properties:
            values: {type: array, items: {type: integer, minimum: 0}, minItems: 1}

    Model:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: {type: string}
        ambiguity: {$ref: "#/components/schemas/Ambiguity"}
        risk: {$ref: "#/components/schemas/Risk"}

    Result:
      description: >-
        What describes the plan is null when there is none. With the warning `report_incomplete`, only the plan,
        its objective and its bound are known.
      type: object
      required:
        - status
        - stop_reason
        - warnings
        - lower_bound
        - gap
        - open
        - beta
        - objective
        - worst_case_profit
        - expected_profit
        - mean_scenario_profit
        - fixed_cost
        - risk_value
        - flows
        - worst_case_distribution
        - scenario_profit
        - stats
        - history
      properties:
        name: {type: [string, "null"]}
        goal: {$ref: "#/components/schemas/Goal"}
        labels: {$ref: "#/components/schemas/Labels"}
        status: {$ref: "#/components/schemas/Status"}
        stop_reason: {type: string, enum: [converged, proved, generations, time_limit, cancelled, evaluated]}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        lower_bound: {type: [number, "null"]}
        gap: {type: [number, "null"]}
        infeasibility: {$ref: "#/components/schemas/Infeasibility"}
        open: {type: [array, "null"], items: {type: string}}
        beta: {type: [array, "null"], items: {type: integer, enum: [0, 1]}}
        open_suppliers: {type: [array, "null"], items: {type: string}}
        sizes: {oneOf: [{$ref: "#/components/schemas/Sizes"}, {type: "null"}]}
        sources: {oneOf: [{$ref: "#/components/schemas/Sources"}, {type: "null"}]}
        objective: {type: [number, "null"], description: The minimised value.}
        worst_case_profit: {type: [number, "null"]}
        expected_profit: {type: [number, "null"]}
        mean_scenario_profit: {type: [number, "null"]}
        fixed_cost: {type: [number, "null"]}
        risk_value: {type: [number, "null"]}
        centers: {type: [array, "null"], items: {$ref: "#/components/schemas/CenterReport"}}
        costs: {oneOf: [{$ref: "#/components/schemas/Costs"}, {type: "null"}]}
        fill_rate: {oneOf: [{$ref: "#/components/schemas/FillRate"}, {type: "null"}]}
        worst_scenario: {oneOf: [{$ref: "#/components/schemas/WorstScenario"}, {type: "null"}]}
        suppliers: {type: [array, "null"], items: {$ref: "#/components/schemas/SupplierReport"}}
        customers: {type: [array, "null"], items: {$ref: "#/components/schemas/CustomerReport"}}
        service: {oneOf: [{$ref: "#/components/schemas/Service"}, {type: "null"}]}
        co2: {oneOf: [{$ref: "#/components/schemas/Emissions"}, {type: "null"}]}
        baseline: {$ref: "#/components/schemas/Baseline"}
        recommended:
          $ref: "#/components/schemas/Result"
          description: |
            The same request under `"caution": "balanced"`, from one seed and with no study but
            `alternatives`. Only for a request with several scenarios and no `caution`, `risk` or `plan`.
        nodes: {$ref: "#/components/schemas/Nodes"}
        stress_scenarios: {type: [array, "null"], items: {$ref: "#/components/schemas/StressScenario"}}
        flows:
          oneOf: [{$ref: "#/components/schemas/Shipments"}, {type: "null"}]
          description: Of the mean scenario.
        worst_case_distribution: {type: [array, "null"], items: {type: number}}
        reference_distribution: {type: [array, "null"], items: {type: number}}
        scenario_profit: {type: [array, "null"], items: {type: [number, "null"]}}
        scenario_ids: {type: [array, "null"], items: {type: [string, "null"]}}
        proof: {oneOf: [{$ref: "#/components/schemas/Proof"}, {type: "null"}]}
        seeds:
          type: array
          items:
            type: object
            required: [seed, status, objective, open, seconds]
            properties:
              seed: {type: integer}
              status: {$ref: "#/components/schemas/Status"}
              objective: {type: [number, "null"]}
              open: {type: [array, "null"], items: {type: string}}
              seconds: {type: number}
        analysis: {$ref: "#/components/schemas/Analysis"}
        settings: {oneOf: [{$ref: "#/components/schemas/Settings"}, {type: "null"}]}
        stats:
          type: object
          required: [seconds, generations, plans_evaluated]
          properties:
            seconds: {type: number}
            generations: {type: integer}
            plans_evaluated: {type: integer}
            lp_solves: {type: [integer, "null"]}
            scenarios: {type: [integer, "null"]}
            degrees_of_freedom: {type: [integer, "null"]}
        history:
          type: array
          items:
            type: object
            required: [seconds, generation, objective]
            properties:
              seconds: {type: number}
              generation: {type: integer}
              objective: {type: number}

    Goal:
      description: With no prices it is `cost`, and each profit is minus a cost.
      type: string
      enum: [profit, cost]

    Labels:
      description: What the figures are in, as the request says.
      type: object
      required: [currency, unit, period]
      properties:
        currency: {type: [string, "null"]}
        unit: {type: [string, "null"]}
        period: {oneOf: [{$ref: "#/components/schemas/Period"}, {type: "null"}]}

    Sizes:
      description: By id, the size of each open site that has sizes.
      type: object
      additionalProperties: {type: string}

    Sources:
      description: By id, the source of each single-source customer.
      type: object
      additionalProperties: {type: [string, "null"]}

    FillRate:
      type: object
      required: [expected, worst_case, lowest]
      properties:
        expected: {type: number}
        worst_case: {type: number}
        lowest: {type: number}

    WorstScenario:
      description: The single scenario in which the plan earns least.
      type: object
      required: [scenario, id, profit]
      properties:
        scenario: {type: integer}
        id: {type: [string, "null"]}
        profit: {type: number}

    Nodes:
      description: The network as it was solved, with towns looked up and proposed centers added.
      type: object
      required: [products, suppliers, centers, customers]
      properties:
        products: {type: array, items: {$ref: "#/components/schemas/Node"}}
        suppliers: {type: array, items: {$ref: "#/components/schemas/Node"}}
        centers: {type: array, items: {$ref: "#/components/schemas/Node"}}
        customers: {type: array, items: {$ref: "#/components/schemas/Node"}}

    Node:
      description: Has only the members that apply.
      type: object
      required: [id]
      properties:
        id: {type: string}
        name: {type: string}
        lat: {type: number}
        lon: {type: number}
        x: {type: number}
        "y": {type: number}
        town: {type: string, description: What its `city` was taken to be.}
        existing: {type: boolean}
        proposed: {type: boolean, description: By `greenfield`.}

    CustomerReport:
      description: Expected amounts. Shared costs are split by use, so a site that ships nothing is in none.
      type: object
      required: [id, name, demand, served, mean_km, revenue, cost, cost_per_unit, margin]
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
        demand: {type: number, description: "In weight, as is `served`."}
        served: {type: number}
        mean_km: {type: [number, "null"]}
        revenue: {type: number}
        cost: {type: number, description: "Goods, transport, handling, shortage and its share of fixed costs."}
        cost_per_unit: {type: [number, "null"]}
        margin: {type: number, description: Revenue less cost.}

    Service:
      description: How far deliveries go over all scenarios, by weight. Needs a distance for each of them.
      type: object
      required: [mean_km, longest_km, bands]
      properties:
        mean_km: {type: number}
        longest_km: {type: number}
        bands:
          description: "Cumulative: the share of all demand that arrives over lanes of at most `within_km`."
          type: array
          items:
            type: object
            required: [within_km, share]
            properties:
              within_km: {type: number}
              share: {type: number}

    Emissions:
      description: Expected kilograms of CO₂. Needs a `co2_per_km`.
      type: object
      required: [total, inbound, transfer, outbound, direct, cost]
      properties:
        total: {type: number}
        inbound: {type: number}
        transfer: {type: number}
        outbound: {type: number}
        direct: {type: number}
        cost: {type: number, description: At `co2_price`. The lanes' costs already include it.}

    PlanProfile:
      description: A plan's cost, service and risk, as in a result. Null where it cannot serve the demand.
      type: object
      required: [fixed_cost, costs, fill_rate, worst_scenario, service, co2]
      properties:
        fixed_cost: {type: [number, "null"]}
        costs: {oneOf: [{$ref: "#/components/schemas/Costs"}, {type: "null"}]}
        fill_rate: {oneOf: [{$ref: "#/components/schemas/FillRate"}, {type: "null"}]}
        worst_scenario: {oneOf: [{$ref: "#/components/schemas/WorstScenario"}, {type: "null"}]}
        service: {oneOf: [{$ref: "#/components/schemas/Service"}, {type: "null"}]}
        co2: {oneOf: [{$ref: "#/components/schemas/Emissions"}, {type: "null"}]}

    Choices:
      description: The rest of a plan, beside its open centers. Each is there if the network has such choices.
      type: object
      properties:
        open_suppliers: {type: array, items: {type: string}}
        sizes: {$ref: "#/components/schemas/Sizes"}
        sources: {$ref: "#/components/schemas/Sources"}

    Baseline:
      description: Today's network, if any center is `existing`, priced whatever limits or rules it breaks.
      allOf:
        - {$ref: "#/components/schemas/Figures"}
        - {$ref: "#/components/schemas/PlanProfile"}
        - {$ref: "#/components/schemas/Choices"}
        - type: object
          required: [open, feasible, breaches, saving, saving_share, saving_per_year, opened, closed]
          properties:
            open: {type: array, items: {type: string}}
            feasible: {type: boolean, description: False if it has breaches.}
            breaches: {type: array, items: {$ref: "#/components/schemas/Fault"}, description: Each says by how much.}
            saving: {type: [number, "null"], description: The result's expected profit less the baseline's.}
            saving_share: {type: [number, "null"], description: Of the baseline's expected costs.}
            saving_per_year: {type: [number, "null"], description: Needs a `period`.}
            opened: {type: array, items: {type: string}, description: Centers that the result's plan adds.}
            closed: {type: array, items: {type: string}}

    Status:
      type: string
      enum: [optimal, feasible, infeasible, no_solution]

    Warning:
      type: object
      required: [code, message]
      properties:
        code: {type: string}
        message: {type: string}

    Infeasibility:
      type: object
      required: [code, message, remedy, scenario, scenario_id, shortfall, customers, binding]
      properties:
        code: {type: string}
        message: {type: string}
        remedy: {type: string}
        scenario: {type: [integer, "null"]}
        scenario_id: {type: [string, "null"]}
        shortfall: {type: [number, "null"]}
        customers: {type: array, items: {type: string}}
        binding: {type: array, items: {$ref: "#/components/schemas/Fault"}}

    SupplierReport:
      description: An open supplier.
      type: object
      required: [id, name, fixed_cost, capacity, throughput]
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
        size: {type: string, description: If it has sizes.}
        fixed_cost: {type: number}
        capacity: {type: [number, "null"]}
        throughput: {type: number}

    CenterReport:
      type: object
      required: [id, name, fixed_cost, capacity, throughput, peak_throughput, utilisation, capacity_value]
      properties:
        id: {type: string}
        name: {type: [string, "null"]}
        fixed_cost: {type: number}
        size: {type: string, description: If it has sizes.}
        capacity: {type: [number, "null"]}
        throughput: {type: number}
        peak_throughput: {type: number}
        utilisation: {type: [number, "null"]}
        capacity_value: {type: number, description: Expected profit from one more unit of capacity.}

    Costs:
      description: Expected amounts. Revenue less the rest is the expected profit.
      type: object
      required: [revenue, fixed, product, processing, inbound, handling, outbound, shortage]
      properties:
        revenue: {type: number}
        fixed: {type: number}
        product: {type: number}
        processing: {type: number}
        inbound: {type: number}
        handling: {type: number}
        outbound: {type: number}
        shortage: {type: number}
        transfer: {type: number}
        direct: {type: number}
        closing: {type: number}

    StressScenario:
      type: object
      required: [scenario, id, probability, reference_probability, profit]
      properties:
        scenario: {type: integer}
        id: {type: [string, "null"]}
        probability: {type: number}
        reference_probability: {type: number}
        profit: {type: number}

    Shipment:
      type: object
      required: [from, to, quantity]
      properties:
        from: {type: string}
        to: {type: string}
        quantity: {type: number}
        product: {type: string, description: If there are products.}
        mode: {type: string, description: If the lane has one.}
        km: {type: [number, "null"], description: The lane's distance.}
        cost: {type: number, description: Of carrying the whole quantity over the lane.}

    Shipments:
      type: object
      required: [x, "y", unmet]
      properties:
        x: {type: array, items: {$ref: "#/components/schemas/Shipment"}, description: Supplier to center.}
        y: {type: array, items: {$ref: "#/components/schemas/Shipment"}, description: Center to customer.}
        transfer: {type: array, items: {$ref: "#/components/schemas/Shipment"}, description: Center to center.}
        direct: {type: array, items: {$ref: "#/components/schemas/Shipment"}, description: Supplier to customer.}
        unmet:
          type: array
          items:
            type: object
            required: [customer, quantity]
            properties:
              customer: {type: string}
              product: {type: string}
              quantity: {type: number}

    Proof:
      type: object
      required: [method, complete, search_objective, improved, outcome, nodes, cuts, seconds]
      properties:
        method: {type: string, enum: [cbc, enumeration, benders, lagrangian]}
        complete: {type: boolean}
        search_objective: {type: [number, "null"]}
        improved: {type: boolean}
        outcome: {type: string, enum: [confirmed, improved, bounded]}
        nodes: {type: integer}
        cuts: {type: integer}
        seconds: {type: number}

    Settings:
      description: Every default as it was resolved, in the request's form.
      type: object
      required: [version, solver, ambiguity, risk, generate, plan, analysis]
      properties:
        version: {type: string}
        solver: {$ref: "#/components/schemas/SolverSettings"}
        ambiguity: {$ref: "#/components/schemas/Ambiguity"}
        risk: {$ref: "#/components/schemas/Risk"}
        caution: {oneOf: [{$ref: "#/components/schemas/Caution"}, {type: "null"}]}
        what_if: {type: array, items: {$ref: "#/components/schemas/WhatIf"}}
        generate: {oneOf: [{$ref: "#/components/schemas/Generate"}, {type: "null"}]}
        plan: {oneOf: [{$ref: "#/components/schemas/Plan"}, {type: "null"}]}
        analysis: {oneOf: [{$ref: "#/components/schemas/Studies"}, {type: "null"}]}

    Analysis:
      description: A member for each study that was asked for, null if it has nothing to show.
      type: object
      required: [complete]
      properties:
        complete: {type: boolean, description: False if a cancel or the time limit cut the studies short.}
        lambda_sweep: {oneOf: [{$ref: "#/components/schemas/Sweep"}, {type: "null"}]}
        ambiguity_sweep: {oneOf: [{$ref: "#/components/schemas/Sweep"}, {type: "null"}]}
        comparison: {oneOf: [{$ref: "#/components/schemas/Comparison"}, {type: "null"}]}
        out_of_sample: {oneOf: [{$ref: "#/components/schemas/OutOfSample"}, {type: "null"}]}
        cross_validation: {oneOf: [{$ref: "#/components/schemas/CrossValidation"}, {type: "null"}]}
        alternatives: {oneOf: [{$ref: "#/components/schemas/Alternatives"}, {type: "null"}]}
        closures: {oneOf: [{$ref: "#/components/schemas/Closures"}, {type: "null"}]}
        reduction: {oneOf: [{$ref: "#/components/schemas/Reduction"}, {type: "null"}]}
        site_count: {oneOf: [{$ref: "#/components/schemas/SiteCount"}, {type: "null"}]}

    Figures:
      description: A plan under one model. All null if it is infeasible.
      type: object
      required: [objective, worst_case_profit, expected_profit, risk_value]
      properties:
        objective: {type: [number, "null"]}
        worst_case_profit: {type: [number, "null"]}
        expected_profit: {type: [number, "null"]}
        risk_value: {type: [number, "null"]}

    Sweep:
      type: object
      required: [parameter, points, changes]
      properties:
        parameter: {type: string, enum: [lambda, radius, tolerance]}
        points:
          type: array
          items:
            allOf:
              - {$ref: "#/components/schemas/Figures"}
              - {$ref: "#/components/schemas/Choices"}
              - type: object
                required: [value, status, open]
                properties:
                  value: {type: number}
                  status: {$ref: "#/components/schemas/Status"}
                  open: {type: array, items: {type: string}}
        changes:
          type: array
          items:
            type: object
            required: [from, to, opened, closed]
            properties:
              from: {type: number}
              to: {type: number}
              opened: {type: array, items: {type: string}}
              closed: {type: array, items: {type: string}}

    Comparison:
      type: object
      required: [models, plans, price_of_robustness, value_of_stochastic_solution]
      properties:
        models: {type: array, items: {$ref: "#/components/schemas/Model"}}
        plans:
          type: array
          items:
            type: object
            required: [name, open, fixed_cost, feasible, reason, prices]
            properties:
              name: {type: string}
              open: {type: array, items: {type: string}}
              open_suppliers: {type: array, items: {type: string}}
              sizes: {$ref: "#/components/schemas/Sizes"}
              sources: {$ref: "#/components/schemas/Sources"}
              fixed_cost: {type: number}
              feasible: {type: boolean}
              reason: {type: [string, "null"]}
              prices:
                type: array
                items:
                  allOf:
                    - {$ref: "#/components/schemas/Figures"}
                    - type: object
                      required: [model, regret]
                      properties:
                        model: {type: string}
                        regret: {type: [number, "null"]}
        price_of_robustness: {type: [number, "null"]}
        value_of_stochastic_solution: {type: [number, "null"]}

    Estimate:
      type: object
      required: [estimate, low, high]
      properties:
        estimate: {type: number}
        low: {type: [number, "null"]}
        high: {type: [number, "null"]}

    OutOfSample:
      type: object
      required: [source, scenarios, confidence, plans]
      properties:
        source: {type: string, enum: [fresh, holdout, given]}
        scenarios: {type: integer}
        confidence: {type: number}
        plans:
          type: array
          items:
            type: object
            required:
              - name
              - open
              - in_sample_profit
              - mean_profit
              - profit_stddev
              - lowest_profit
              - failures
              - failure_rate
            properties:
              name: {type: string}
              open: {type: array, items: {type: string}}
              open_suppliers: {type: array, items: {type: string}}
              sizes: {$ref: "#/components/schemas/Sizes"}
              sources: {$ref: "#/components/schemas/Sources"}
              in_sample_profit: {type: number}
              mean_profit: {oneOf: [{$ref: "#/components/schemas/Estimate"}, {type: "null"}]}
              profit_stddev: {type: [number, "null"]}
              lowest_profit: {type: [number, "null"]}
              failures: {type: integer}
              failure_rate: {$ref: "#/components/schemas/Estimate"}

    CrossValidation:
      type: object
      required: [parameter, folds, best, points]
      properties:
        parameter: {type: string, enum: [radius, tolerance]}
        folds: {type: integer}
        best: {type: number}
        points:
          type: array
          items:
            type: object
            required: [value, score, standard_error, mean_profit, failure_rate]
            properties:
              value: {type: number}
              score: {type: [number, "null"]}
              standard_error: {type: [number, "null"]}
              mean_profit: {type: [number, "null"]}
              failure_rate: {type: number}

    RivalPlan:
      allOf:
        - {$ref: "#/components/schemas/Figures"}
        - {$ref: "#/components/schemas/Choices"}
        - type: object
          required: [open, regret, opened, closed]
          properties:
            open: {type: array, items: {type: string}}
            regret: {type: [number, "null"]}
            opened: {type: array, items: {type: string}}
            closed: {type: array, items: {type: string}}

    Alternatives:
      type: object
      required: [plans]
      properties:
        plans: {type: array, items: {$ref: "#/components/schemas/RivalPlan"}}

    Closures:
      type: object
      required: [centers]
      properties:
        centers:
          type: array
          items:
            allOf:
              - {$ref: "#/components/schemas/Figures"}
              - type: object
                required: [id, feasible, reason, regret, profit_loss, replanned]
                properties:
                  id: {type: string}
                  feasible: {type: boolean}
                  reason: {type: [string, "null"]}
                  customers: {type: array, items: {type: string}, description: Who could not all be served.}
                  regret: {type: [number, "null"]}
                  profit_loss: {type: [number, "null"]}
                  replanned: {oneOf: [{$ref: "#/components/schemas/RivalPlan"}, {type: "null"}]}

    Reduction:
      type: object
      required: [scenarios, distance, open, reduced, full, objective_error, profit_error, regret]
      properties:
        scenarios:
          type: array
          items:
            type: object
            required: [scenario, id, probability, members]
            properties:
              scenario: {type: integer}
              id: {type: [string, "null"]}
              probability: {type: number}
              members: {type: integer}
        distance: {type: number}
        open: {type: array, items: {type: string}}
        open_suppliers: {type: array, items: {type: string}}
        sizes: {$ref: "#/components/schemas/Sizes"}
        sources: {$ref: "#/components/schemas/Sources"}
        reduced: {$ref: "#/components/schemas/Figures"}
        full: {$ref: "#/components/schemas/Figures"}
        objective_error: {type: [number, "null"]}
        profit_error: {type: [number, "null"]}
        regret: {type: [number, "null"]}

    SiteCount:
      type: object
      required: [points]
      properties:
        points:
          type: array
          items:
            allOf:
              - {$ref: "#/components/schemas/Figures"}
              - {$ref: "#/components/schemas/Choices"}
              - type: object
                required: [count, feasible, reason, open, regret, fixed_cost, lowest_profit, fill_rate, service, co2]
                properties:
                  count: {type: integer}
                  feasible: {type: boolean}
                  reason: {type: [string, "null"], description: Why there is no such plan.}
                  open: {type: [array, "null"], items: {type: string}}
                  regret: {type: [number, "null"]}
                  fixed_cost: {type: [number, "null"]}
                  lowest_profit: {type: [number, "null"], description: In the worst single scenario.}
                  fill_rate: {oneOf: [{$ref: "#/components/schemas/FillRate"}, {type: "null"}]}
                  service: {oneOf: [{$ref: "#/components/schemas/Service"}, {type: "null"}]}
                  co2: {oneOf: [{$ref: "#/components/schemas/Emissions"}, {type: "null"}]}

    Progress:
      type: object
      required: [phase, seconds, generation, plans_evaluated, objective, open, lower_bound, gap, step]
      properties:
        phase: {type: string, enum: [preparing, searching, proving, reporting, studying]}
        seconds: {type: number}
        generation: {type: integer}
        plans_evaluated: {type: integer}
        objective:
          type: [number, "null"]
          description: Of the best plan so far. During a search it is an estimate, which may be slightly low.
        open: {type: [array, "null"], items: {type: string}, description: The best plan so far.}
        lower_bound: {type: [number, "null"]}
        gap: {type: [number, "null"]}
        step:
          type: [object, "null"]
          required: [name, done, total]
          properties:
            name: {type: string}
            done: {type: integer}
            total: {type: integer}
        headline:
          description: Once the run has ended with a plan. It is the recommended plan's, if there is one.
          type: object
          required: [goal, labels, open, expected_profit, saving, recommended]
          properties:
            goal: {$ref: "#/components/schemas/Goal"}
            labels: {$ref: "#/components/schemas/Labels"}
            open: {type: array, items: {type: string}}
            expected_profit: {type: number}
            saving: {type: [number, "null"]}
            recommended: {type: boolean}

    Validation:
      type: object
      required: [valid, name, errors, warnings, size]
      properties:
        valid: {type: boolean}
        name: {type: [string, "null"]}
        errors: {type: array, items: {$ref: "#/components/schemas/Fault"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Warning"}}
        nodes: {$ref: "#/components/schemas/Nodes", description: Only if a town was looked up or a center proposed.}
        size:
          type: object
          required: [suppliers, centers, customers, lanes, scenarios, varying, searches, memory_bytes]
          properties:
            suppliers: {type: integer}
            centers: {type: integer}
            customers: {type: integer}
            products: {type: integer}
            lanes: {type: integer}
            scenarios: {type: integer}
            varying: {type: integer}
            searches: {type: integer}
            memory_bytes: {type: integer}

    ScenarioSet:
      description: As the run used them. Resubmitting both gives the same answer.
      type: object
      required: [scenarios, ambiguity]
      properties:
        scenarios: {type: array, items: {$ref: "#/components/schemas/Scenario"}}
        ambiguity: {$ref: "#/components/schemas/Ambiguity"}

    Flows:
      allOf:
        - {$ref: "#/components/schemas/Shipments"}
        - type: object
          required: [scenario, id, profit]
          properties:
            scenario: {type: [integer, "null"], description: Null for the mean scenario.}
            id: {type: [string, "null"]}
            profit: {type: number}
