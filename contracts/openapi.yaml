openapi: 3.1.0
info:
  title: HhcEvents
  version: "1"
  description: >-
    Plans a home health care agency's visits, and repairs the plan on every event. The same events and updates travel
    over RabbitMQ, as [asyncapi.yaml](/asyncapi.yaml) describes.
  license: { name: MIT, identifier: MIT }
security:
  - token: []

paths:
  /v1/agencies:
    get:
      tags: [Agencies]
      summary: List the agencies that the token reaches
      x-roles: [nurse, dispatcher, admin]
      responses:
        "200":
          description: Their ids and clocks.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}:
    parameters:
      - $ref: "#/components/parameters/agency"
    put:
      tags: [Agencies]
      summary: Create or change an agency
      x-roles: [admin]
      requestBody:
        content:
          application/json:
            schema: { $ref: "schemas/agency.json#/$defs/AgencyDocument" }
      responses:
        "202":
          description: Durable. Location names its outcome.
          content:
            application/json:
              schema: { $ref: "schemas/outcome.json#/$defs/Outcome" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Agencies]
      summary: Read an agency, as events have amended it
      x-roles: [nurse, dispatcher, admin]
      parameters:
        - { name: matrix, in: query, schema: { type: boolean }, description: "false leaves out travel times." }
      responses:
        "200":
          description: With names, phones and addresses.
          content:
            application/json:
              schema: { $ref: "schemas/agency.json#/$defs/AgencyDocument" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/erasures:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Agencies]
      summary: Erase a discharged patient's details
      x-roles: [admin]
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [patient], properties: { patient: { type: string } } }
      responses:
        "200":
          description: What was erased.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/events:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Events]
      summary: Send an event, or a batch
      x-roles: [source, nurse, dispatcher, admin]
      requestBody:
        content:
          application/cloudevents+json:
            schema: { $ref: "schemas/event.json#/$defs/Event" }
            example: { specversion: "1.0", source: /phone, id: "1", type: hhc.caregiver.absent.v1, data: { caregiver: c1 } }
          application/cloudevents-batch+json:
            schema: { type: array, maxItems: 1000, items: { $ref: "schemas/event.json#/$defs/Event" } }
      responses:
        "202":
          description: Durable. Location names its outcome. A batch lists its outcomes.
          content:
            application/json:
              schema: { anyOf: [{ $ref: "schemas/outcome.json#/$defs/Outcome" }, { required: [outcomes] }] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/outcomes/{key}:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/key"
    get:
      tags: [Events]
      summary: Read an outcome
      x-roles: [source, nurse, dispatcher, admin]
      responses:
        "200":
          description: Pending while it waits.
          content:
            application/json:
              schema: { $ref: "schemas/outcome.json#/$defs/Outcome" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/outcomes:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Events]
      summary: Find an event's outcome
      x-roles: [source, dispatcher, admin]
      parameters:
        - { name: source, in: query, required: true, schema: { type: string }, description: "The event's." }
        - { name: id, in: query, required: true, schema: { type: string }, description: "The event's." }
        - { name: nurse, in: query, schema: { type: string }, description: "The caregiver, if a nurse's token sent it." }
      responses:
        "200":
          description: It has been decided.
          content:
            application/json:
              schema: { $ref: "schemas/outcome.json#/$defs/Outcome" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/previews:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Events]
      summary: See what an event would do
      x-roles: [dispatcher, admin]
      requestBody:
        content:
          application/cloudevents+json:
            schema: { $ref: "schemas/event.json#/$defs/Event" }
      responses:
        "200":
          description: Options, best first.
          content:
            application/json:
              schema: { $ref: "schemas/preview.json#/$defs/Preview" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/rejected:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Events]
      summary: List what was rejected
      x-roles: [dispatcher, admin]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/parked"
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Rejections" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/rejected:
    get:
      tags: [Events]
      summary: List what all agencies rejected
      x-roles: [admin]
      parameters:
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/parked"
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Rejections" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/parked/{key}/retry:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/key"
    post:
      tags: [Events]
      summary: Send a parked message again
      x-roles: [admin]
      responses:
        "202":
          description: Location names its outcome.
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/plan:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Plans]
      summary: Read the plan
      x-roles: [dispatcher, admin]
      parameters:
        - { name: revision, in: query, schema: { type: integer }, description: "By default, the latest." }
      responses:
        "200":
          description: The plan.
          content:
            application/json:
              schema: { $ref: "schemas/plan.json#/$defs/PlanDocument" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/caregivers/{id}/routes:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    get:
      tags: [Plans]
      summary: Read one caregiver's routes
      x-roles: [nurse, dispatcher, admin]
      responses:
        "200":
          description: Their routes.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Routes" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/revisions:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Plans]
      summary: Read the history
      x-roles: [dispatcher, admin]
      parameters:
        - { name: after, in: query, schema: { type: integer }, description: "A revision." }
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: Oldest first.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Revisions" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/figures:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Plans]
      summary: Read a plan's key figures
      x-roles: [dispatcher, admin]
      parameters:
        - { name: revision, in: query, schema: { type: integer }, description: "By default, the latest." }
      responses:
        "200":
          description: Cost, punctuality and workload.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
  /v1/map:
    get:
      tags: [Plans]
      summary: Find the map's tile server
      x-roles: [nurse, dispatcher, admin]
      responses:
        "200":
          description: As the operator has set it.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/alerts:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Plans]
      summary: List alerts
      x-roles: [dispatcher, admin]
      parameters:
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: Newest first.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Alerts" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/updates:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Plans]
      summary: Follow updates as server-sent events
      x-roles: [nurse, dispatcher, admin]
      parameters:
        - { name: caregiver, in: query, schema: { type: string }, description: "Only their routes and cover." }
        - { name: after, in: query, schema: { type: integer }, description: "A revision. 0 is the whole history." }
        - { name: Last-Event-ID, in: header, schema: { type: string } }
      responses:
        "200":
          description: Each data line is a CloudEvent of asyncapi.yaml.
          content:
            text/event-stream: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/studies:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Studies]
      summary: Start a study of hires, districts or offices
      x-roles: [dispatcher, admin]
      requestBody:
        content:
          application/json:
            schema: { $ref: "schemas/study.json#/$defs/StudyRequest" }
      responses:
        "202":
          description: The job. Location names it.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Studies]
      summary: List the latest studies
      x-roles: [dispatcher, admin]
      responses:
        "200":
          description: Newest first, without their reports.
          content:
            application/json:
              schema: { required: [studies] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/studies/{id}:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    get:
      tags: [Studies]
      summary: Follow a study
      x-roles: [dispatcher, admin]
      responses:
        "200":
          description: Its status and progress, and at last its report.
          content:
            application/json:
              schema: { required: [id, status] }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      tags: [Studies]
      summary: Stop and forget a study
      x-roles: [dispatcher, admin]
      responses:
        "204":
          description: Done.
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/studies/{id}/apply:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    post:
      tags: [Studies]
      summary: Apply a study's advice
      x-roles: [dispatcher, admin]
      responses:
        "202":
          description: Durable. Location names its outcome.
          content:
            application/json:
              schema: { $ref: "schemas/outcome.json#/$defs/Outcome" }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/tables:
    parameters:
      - $ref: "#/components/parameters/agency"
    put:
      tags: [Spreadsheets]
      summary: Create or change an agency from spreadsheets
      x-roles: [admin]
      parameters:
        - { name: check, in: query, schema: { type: boolean }, description: "Only read them." }
        - { name: encoding, in: query, schema: { type: string }, description: "Such as windows-1250." }
        - { name: dates, in: query, schema: { type: string }, description: "dmy or mdy." }
      requestBody:
        content:
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
          application/zip: {}
          multipart/form-data:
            schema: { type: object, properties: { files: { type: array, items: { type: string, format: binary } } } }
      responses:
        "200":
          description: "Checked: the agency and warnings."
          content:
            application/json:
              schema: { type: object }
        "202":
          description: Durable. Location names its outcome.
          content:
            application/json:
              schema: { $ref: "schemas/outcome.json#/$defs/Outcome" }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Spreadsheets]
      summary: Download the agency
      x-roles: [dispatcher, admin]
      responses:
        "200":
          description: A workbook.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/route-sheets:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Spreadsheets]
      summary: Download route sheets
      x-roles: [dispatcher, admin]
      parameters:
        - { name: date, in: query, schema: { type: string, format: date }, description: "By default, every day." }
      responses:
        "200":
          description: A workbook.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/template:
    get:
      tags: [Spreadsheets]
      summary: Download blank tables
      x-roles: [dispatcher, admin]
      responses:
        "200":
          description: A workbook.
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/fhir:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [FHIR]
      summary: Deliver a Bundle, or with no body have the EHR read
      x-roles: [source, dispatcher, admin]
      requestBody:
        content:
          application/fhir+json:
            schema: { type: object }
      responses:
        default: { $ref: "#/components/responses/Fhir" }
  /v1/agencies/{agency}/fhir/{type}/{id}:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/type"
      - $ref: "#/components/parameters/id"
    put:
      tags: [FHIR]
      summary: Deliver a resource
      x-roles: [source, dispatcher, admin]
      requestBody:
        content:
          application/fhir+json:
            schema: { type: object }
      responses:
        default: { $ref: "#/components/responses/Fhir" }
    delete:
      tags: [FHIR]
      summary: Withdraw an order, appointment or slot
      x-roles: [source, dispatcher, admin]
      responses:
        default: { $ref: "#/components/responses/Fhir" }
  /v1/agencies/{agency}/fhir/Appointment:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [FHIR]
      summary: Search the planned visits
      x-roles: [source, dispatcher, admin]
      parameters:
        - { name: date, in: query, schema: { type: string }, description: "Such as ge2027-01-11." }
        - { name: patient, in: query, schema: { type: string }, description: "An id." }
        - { name: practitioner, in: query, schema: { type: string }, description: "An id." }
        - { name: _count, in: query, schema: { type: integer }, description: "Up to 1000." }
      responses:
        default: { $ref: "#/components/responses/Fhir" }
  /v1/agencies/{agency}/fhir/Appointment/{id}:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    get:
      tags: [FHIR]
      summary: Read a planned visit
      x-roles: [source, dispatcher, admin]
      responses:
        default: { $ref: "#/components/responses/Fhir" }
  /v1/agencies/{agency}/fhir/metadata:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [FHIR]
      summary: Read the CapabilityStatement
      x-roles: [source, dispatcher, admin]
      responses:
        default: { $ref: "#/components/responses/Fhir" }
  /v1/agencies/{agency}/voice:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Telephone]
      summary: Answer Twilio's voice webhook
      security: []
      parameters:
        - { name: X-Twilio-Signature, in: header, required: true, schema: { type: string } }
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: { type: object, required: [CallSid, From] }
      responses:
        "200":
          description: TwiML.
          content:
            text/xml: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/caregivers/{id}/pin:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    post:
      tags: [Telephone]
      summary: Issue a new PIN
      x-roles: [nurse, dispatcher, admin]
      responses:
        "201":
          description: It is shown only once.
          content:
            application/json:
              schema: { required: [pin], properties: { pin: { type: string } } }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      tags: [Telephone]
      summary: Revoke a PIN
      x-roles: [nurse, dispatcher, admin]
      responses:
        "204":
          description: Done.
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/visit-verification:
    parameters:
      - $ref: "#/components/parameters/agency"
    get:
      tags: [Telephone]
      summary: Download the reported visits
      x-roles: [dispatcher, admin]
      parameters:
        - { name: from, in: query, schema: { type: string, format: date }, description: "By default, the plan's first day." }
        - { name: until, in: query, schema: { type: string, format: date }, description: "By default, today." }
      responses:
        "200":
          description: One row for each caregiver at each visit.
          content:
            text/csv: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/caregivers/{id}/calendar:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    post:
      tags: [Calendars]
      summary: Issue a new calendar link
      x-roles: [nurse, dispatcher, admin]
      parameters:
        - { name: details, in: query, schema: { type: boolean }, description: "Show names, addresses and phones." }
      responses:
        "201":
          description: It is shown only once.
          content:
            application/json:
              schema: { required: [url], properties: { url: { type: string } } }
        default: { $ref: "#/components/responses/Problem" }
    delete:
      tags: [Calendars]
      summary: Revoke a calendar link
      x-roles: [nurse, dispatcher, admin]
      responses:
        "204":
          description: Done.
        default: { $ref: "#/components/responses/Problem" }
  /calendars/{secret}.ics:
    parameters:
      - $ref: "#/components/parameters/secret"
    get:
      tags: [Calendars]
      summary: Read a calendar
      security: []
      responses:
        "200":
          description: iCalendar.
          content:
            text/calendar: {}
        default: { $ref: "#/components/responses/Problem" }
  /v1/me:
    get:
      tags: [Access]
      summary: Describe the token
      x-roles: [source, nurse, dispatcher, admin]
      responses:
        "200":
          description: Its id, role, agency and caregiver.
          content:
            application/json:
              schema: { required: [id, role] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/tokens:
    parameters:
      - $ref: "#/components/parameters/agency"
    post:
      tags: [Access]
      summary: Issue a token
      x-roles: [admin]
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Grant" }
      responses:
        "201":
          description: Its token is shown only once.
          content:
            application/json:
              schema: { required: [id, token, expires] }
        default: { $ref: "#/components/responses/Problem" }
    get:
      tags: [Access]
      summary: List tokens
      x-roles: [admin]
      responses:
        "200":
          description: Without their secrets.
          content:
            application/json:
              schema: { required: [tokens] }
        default: { $ref: "#/components/responses/Problem" }
  /v1/agencies/{agency}/tokens/{id}:
    parameters:
      - $ref: "#/components/parameters/agency"
      - $ref: "#/components/parameters/id"
    delete:
      tags: [Access]
      summary: Revoke a token
      x-roles: [admin]
      responses:
        "204":
          description: Done.
        default: { $ref: "#/components/responses/Problem" }
  /health:
    get:
      tags: [Health]
      summary: Ask whether the process lives
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }
  /health/ready:
    get:
      tags: [Health]
      summary: Ask whether the database and the broker answer
      security: []
      responses:
        "200":
          description: They do.
          content:
            application/json:
              schema: { type: object }
        default: { $ref: "#/components/responses/Problem" }

components:
  securitySchemes:
    token: { type: http, scheme: bearer, description: From "hhc token create". }
  parameters:
    agency: { name: agency, in: path, required: true, schema: { type: string, pattern: "^[a-z0-9-]{1,128}$" } }
    id: { name: id, in: path, required: true, schema: { type: string } }
    key: { name: key, in: path, required: true, schema: { type: string } }
    secret: { name: secret, in: path, required: true, schema: { type: string } }
    type: { name: type, in: path, required: true, schema: { type: string } }
    limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 1000, default: 100 } }
    parked: { name: parked, in: query, schema: { type: boolean }, description: "Only what can be retried." }
  responses:
    Problem:
      description: An RFC 9457 problem. After a 503 it is safe to send the same request again.
      content:
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
    Fhir:
      description: What was asked for, or an OperationOutcome. A fault of the token or the servers is a problem.
      content:
        application/fhir+json:
          schema: { type: object, required: [resourceType] }
        application/problem+json:
          schema: { $ref: "#/components/schemas/Problem" }
  schemas:
    Problem:
      type: object
      required: [status]
      properties:
        status: { type: integer }
        detail: { type: string }
        errors:
          description: Each has a message, and a path or a sheet, row and column.
          type: array
          items: { type: object, required: [message] }
    Grant:
      type: object
      required: [role]
      properties:
        role: { enum: [source, nurse, dispatcher, admin] }
        caregiver: { type: string, description: For a nurse. }
        label: { type: string }
        days: { type: number, default: 90 }
    Routes:
      type: object
      required: [agency, revision, asOf, caregiver, routes]
      properties:
        routes: { type: array, items: { $ref: "schemas/plan.json#/$defs/RouteDocument" } }
    Revisions:
      type: object
      required: [revisions]
      properties:
        revisions: { type: array, items: { $ref: "schemas/update.json#/$defs/RevisionSummary" } }
        next: { type: string, description: The path of the following page. }
    Alerts:
      type: object
      required: [alerts]
      properties:
        alerts: { type: array, items: { type: object } }
        next: { type: string, description: The path of the following page. }
    Rejections:
      type: object
      required: [rejected]
      properties:
        rejected: { type: array, items: { type: object, required: [reason] } }
        next: { type: string, description: The path of the following page. }
