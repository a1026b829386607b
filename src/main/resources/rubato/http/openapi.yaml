openapi: 3.1.0
info:
  title: Rubato
  version: "1"
  description: >-
    Runs a site of mobile robots. Lengths are metres in the map's frame, angles radians, and times
    ISO 8601. A request that changes the site is answered once a restart would not undo it. Bodies
    are JSON, or YAML if their content type says so. Later releases may add keys and kinds.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers: [{url: /api/v1}]
security: [{token: []}]
paths:
  /jobs:
    post:
      operationId: submitJob
      summary: Queue a job. One with an id may be sent again, and never runs twice.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/NewJob"}}}}
      responses:
        "201": {$ref: "#/components/responses/Job"}
        "200": {$ref: "#/components/responses/Job", description: The same job has had this id before.}
        "409": {$ref: "#/components/responses/Problem", description: Another job has had this id.}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listJobs
      summary: Open and ended jobs, newest first.
      parameters:
        - {name: stage, in: query, explode: false, schema: {type: array, items: {$ref: "#/components/schemas/Stage"}}}
        - {name: by, in: query, description: The time that the order and the span go by. Only jobs that have ended have an end., schema: {enum: [queued, ended], default: queued}}
        - {name: id, in: query, schema: {type: string}}
        - $ref: "#/components/parameters/robot"
        - $ref: "#/components/parameters/cause"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/before"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: A page, or all as CSV.
          content:
            text/csv: {}
            application/json:
              schema:
                type: object
                required: [jobs, next]
                properties:
                  jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /jobs/{id}:
    get:
      operationId: getJob
      summary: The latest job with this id.
      parameters: [{$ref: "#/components/parameters/id"}]
      responses: {"200": {$ref: "#/components/responses/Job"}, default: {$ref: "#/components/responses/Problem"}}
  /jobs/{id}/proceed:
    post:
      operationId: proceedJob
      summary: End the stay that the job's robot is making.
      parameters: [{$ref: "#/components/parameters/id"}]
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /jobs/{id}/cancel:
    post:
      operationId: cancelJob
      summary: End a job. Its robot stops at the first place where it may stay. An action that may be running ends first, unless the job is cancelled twice.
      parameters: [{$ref: "#/components/parameters/id"}]
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /jobs/{id}/priority:
    put:
      operationId: setPriority
      summary: Change the priority of an open job.
      parameters: [{$ref: "#/components/parameters/id"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [priority], properties: {priority: {$ref: "#/components/schemas/Priority"}}}}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /jobs/{id}/action:
    post:
      operationId: answerAction
      summary: Say that the job's action is done or has failed, or retry or skip it.
      description: The event action_asked calls for one. Send the answer again until it gets a status below 500. 409 means that the action has ended.
      parameters: [{$ref: "#/components/parameters/id"}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [answer]
              properties:
                id: {type: integer, description: "The action's, so that a late answer is not taken for a later action."}
                answer: {enum: [done, failed, retry, skip]}
                message: {type: string, description: "For people, such as why it failed."}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots:
    get:
      operationId: listRobots
      summary: The robots. Removed ones are listed only if their status is asked for.
      parameters:
        - {name: status, in: query, explode: false, schema: {type: array, items: {$ref: "#/components/schemas/Status"}}}
      responses:
        "200":
          description: In the order of the fleet.
          content:
            application/json:
              schema: {type: object, required: [robots], properties: {robots: {type: array, items: {$ref: "#/components/schemas/Robot"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addRobot
      summary: Add a robot, given as an entry of the fleet file. A name alone takes back one that was removed.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string}}, additionalProperties: true}
            example: {name: r9, radius: 0.2, speed: 0.5, start: [1, 2]}
      responses: {"201": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots/{name}:
    get:
      operationId: getRobot
      summary: One robot.
      parameters: [{$ref: "#/components/parameters/name"}]
      responses:
        "200": {description: The robot., content: {application/json: {schema: {$ref: "#/components/schemas/Robot"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeRobot
      summary: Remove a robot. All its floor is free at once, so take it off the floor first.
      parameters:
        - $ref: "#/components/parameters/name"
        - {name: force, in: query, description: Also if it is still seen on the floor., schema: {type: boolean}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots/{name}/service:
    put:
      operationId: setInService
      summary: Take a robot out of service, or return it.
      parameters: [{$ref: "#/components/parameters/name"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [in_service], properties: {in_service: {type: boolean}}}}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots/{name}/load:
    put:
      operationId: setLoad
      summary: Say whether a robot is loaded. One that is takes only a job that names it and drops the load.
      parameters: [{$ref: "#/components/parameters/name"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [loaded], properties: {loaded: {type: boolean}, load: {type: string, description: Its load set.}}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots/{name}/charge:
    put:
      operationId: setCharge
      summary: Say how full a robot's battery is, where the robot does not.
      parameters: [{$ref: "#/components/parameters/name"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [charge], properties: {charge: {type: number, minimum: 0, maximum: 1}}}}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /robots/{name}/goal:
    put:
      operationId: sendRobot
      summary: Give a robot a goal in place of the one that it has.
      parameters: [{$ref: "#/components/parameters/name"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [at], properties: {at: {$ref: "#/components/schemas/Place"}}}}}
      responses:
        "200": {description: It is accepted., content: {application/json: {schema: {$ref: "#/components/schemas/GoalAnswer"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: cancelGoal
      summary: Cancel a robot's goal.
      parameters: [{$ref: "#/components/parameters/name"}]
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /goals:
    post:
      operationId: sendRobots
      summary: Give several robots goals. Each is accepted or refused by itself.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [goals]
              properties:
                goals:
                  type: array
                  items: {type: object, required: [robot, at], properties: {robot: {type: string}, at: {$ref: "#/components/schemas/Place"}}}
      responses:
        "200":
          description: An answer for each.
          content:
            application/json:
              schema: {type: object, required: [goals], properties: {goals: {type: array, items: {$ref: "#/components/schemas/GoalAnswer"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /pause:
    post:
      operationId: pause
      summary: Stop every robot where it is. Goals and jobs are kept. This is no emergency stop.
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /resume:
    post:
      operationId: resume
      summary: Let the robots go on.
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /areas:
    get:
      operationId: listAreas
      summary: The closed areas.
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema: {type: object, required: [areas], properties: {areas: {type: array, items: {$ref: "#/components/schemas/Area"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /areas/{name}:
    put:
      operationId: closeArea
      summary: Close an area, in place of any with this name. Two corners make a rectangle.
      parameters: [{$ref: "#/components/parameters/name"}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [corners], properties: {corners: {$ref: "#/components/schemas/Points"}}}}}
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
    delete:
      operationId: reopenArea
      summary: Open a closed area again.
      parameters: [{$ref: "#/components/parameters/name"}]
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /site:
    get:
      operationId: getSite
      summary: The site as a whole, and whose token asks.
      responses:
        "200":
          description: The site.
          content:
            application/json:
              schema:
                type: object
                required: [name, time, paused, saving_trouble, closed_areas, simulated, keeps_state, you]
                properties:
                  name: {type: string}
                  time: {type: string, format: date-time, description: A simulation that runs fast is ahead of the wall clock.}
                  paused: {type: boolean}
                  open_jobs: {type: integer}
                  saving_trouble: {type: [string, "null"]}
                  closed_areas: {type: array, items: {$ref: "#/components/schemas/Area"}}
                  simulated: {type: boolean}
                  keeps_state: {type: boolean}
                  you: {$ref: "#/components/schemas/Token"}
        default: {$ref: "#/components/responses/Problem"}
  /map:
    get:
      operationId: getMap
      summary: The floor, the lanes and the stations, which never change while the site runs.
      responses:
        "200":
          description: The map.
          content:
            application/json:
              schema:
                type: object
                required: [name, bounds, floor, walls, keep_out, lanes, one_way_lanes, stations]
                properties:
                  name: {type: string}
                  bounds: {$ref: "#/components/schemas/Points"}
                  floor: {$ref: "#/components/schemas/Shapes"}
                  walls: {$ref: "#/components/schemas/Shapes"}
                  keep_out: {$ref: "#/components/schemas/Shapes"}
                  lanes: {$ref: "#/components/schemas/Shapes"}
                  one_way_lanes: {$ref: "#/components/schemas/Shapes"}
                  stations:
                    type: array
                    items:
                      type: object
                      required: [name, at, spots, charger, parking]
                      properties:
                        name: {type: string}
                        at: {$ref: "#/components/schemas/Spot", description: The first of its spots.}
                        spots: {type: array, items: {$ref: "#/components/schemas/Spot"}}
                        charger: {type: boolean}
                        parking: {type: boolean, description: Whether any robot may park there.}
        default: {$ref: "#/components/responses/Problem"}
  /chargers:
    get:
      operationId: listChargers
      summary: The chargers, and who has each.
      responses:
        "200":
          description: One for each spot of a charging station.
          content:
            application/json:
              schema:
                type: object
                required: [chargers]
                properties:
                  chargers:
                    type: array
                    items:
                      type: object
                      required: [name, at, robot, faulty]
                      properties:
                        name: {type: string}
                        at: {$ref: "#/components/schemas/Spot"}
                        robot: {type: [string, "null"], description: The one that is there or is to come.}
                        faulty: {type: boolean, description: "It has failed to charge, and has not charged since."}
        default: {$ref: "#/components/responses/Problem"}
  /alerts:
    get:
      operationId: listAlerts
      summary: What needs a person, with what to do.
      responses:
        "200":
          description: What has stopped work comes first.
          content:
            application/json:
              schema: {type: object, required: [alerts], properties: {alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /events:
    get:
      operationId: streamEvents
      summary: Server-sent events, each once it is saved. The data of each is an Event.
      description: >-
        A client that gives its last id misses none. If the history does not go on from that id, the first
        message has the kind gap, and all that the history has follows.
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: integer}}
        - {name: after, in: query, description: The same. 0 is for all that is kept. Without either the stream begins now., schema: {type: integer}}
      responses:
        "200": {description: An endless stream., content: {text/event-stream: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /live:
    get:
      operationId: streamPictures
      summary: What the page shows, as server-sent events. Its form is the page's own, and may change.
      responses:
        "200": {description: An endless stream., content: {text/event-stream: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /history/events:
    get:
      operationId: listEvents
      summary: Past events, newest first.
      parameters:
        - {name: kind, in: query, explode: false, schema: {type: array, items: {$ref: "#/components/schemas/Kind"}}}
        - {name: job, in: query, schema: {type: string}}
        - $ref: "#/components/parameters/robot"
        - $ref: "#/components/parameters/cause"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/before"
        - $ref: "#/components/parameters/format"
      responses:
        "200":
          description: A page, or all as CSV.
          content:
            text/csv: {}
            application/json:
              schema:
                type: object
                required: [events, next]
                properties:
                  events: {type: array, items: {$ref: "#/components/schemas/Event"}}
                  next: {$ref: "#/components/schemas/Next"}
        default: {$ref: "#/components/responses/Problem"}
  /history/figures:
    get:
      operationId: getFigures
      summary: Jobs an hour, lead times, use and waiting in a span, by default the last eight hours.
      parameters:
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/format"
        - {name: table, in: query, description: Which one the CSV has., schema: {enum: [periods, robots, stations, chargers, waiting], default: periods}}
      responses:
        "200":
          description: The span is cut to the time that the history covers.
          content: {text/csv: {}, application/json: {schema: {$ref: "#/components/schemas/Figures"}}}
        default: {$ref: "#/components/responses/Problem"}
  /history/recording:
    get:
      operationId: getRecording
      summary: What the page showed for half a minute about some time, or else next.
      parameters: [{name: at, in: query, schema: {type: string, format: date-time}}]
      responses:
        "200":
          description: A clip.
          content:
            application/json:
              schema:
                type: object
                required: [begins, from, to, patches]
                properties:
                  begins: {type: string, format: date-time, description: The earliest that is recorded.}
                  from: {type: string, format: date-time}
                  to: {type: string, format: date-time}
                  patches: {type: array, description: As /live sends them.}
        default: {$ref: "#/components/responses/Problem"}
  /exports/robotarium:
    get:
      operationId: exportRobotarium
      summary: A Robotarium script for the present poses and goals.
      parameters:
        - {name: language, in: query, schema: {enum: [python, matlab], default: python}}
        - {name: fit, in: query, description: Scale what does not fit the arena., schema: {type: boolean}}
      responses:
        "200":
          description: The script, and what was changed for it.
          content:
            application/json:
              schema:
                type: object
                required: [message, script, robots, seconds]
                properties: {message: {type: string}, script: {type: string}, robots: {type: integer}, seconds: {type: number}}
        default: {$ref: "#/components/responses/Problem"}
  /tokens:
    get:
      operationId: listTokens
      summary: The tokens' names and roles, for an operator.
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema: {type: object, required: [tokens], properties: {tokens: {type: array, items: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: makeToken
      summary: Make a token. Its secret is given only this once.
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [name, role], properties: {name: {type: string}, role: {$ref: "#/components/schemas/Role"}}}}}
      responses:
        "201":
          description: The token.
          content:
            application/json:
              schema:
                type: object
                required: [name, role, token]
                properties: {name: {type: string}, role: {$ref: "#/components/schemas/Role"}, token: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /tokens/{name}:
    delete:
      operationId: revokeToken
      summary: Revoke a token, and end its streams.
      parameters: [{$ref: "#/components/parameters/name"}]
      responses: {"200": {$ref: "#/components/responses/Done"}, default: {$ref: "#/components/responses/Problem"}}
  /metrics:
    get:
      operationId: getMetrics
      summary: For Prometheus. It is also at the server's root.
      x-also-at-root: true
      responses:
        "200": {description: The text format., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /health:
    get:
      operationId: getHealth
      summary: Whether the site runs and saves; else 503. It is also at the server's root.
      x-also-at-root: true
      security: []
      responses:
        "200": {description: It does., content: {application/json: {schema: {type: object, required: [status], properties: {status: {const: ok}}}}}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.json:
    get:
      operationId: getDescription
      summary: This description.
      security: []
      responses:
        "200": {description: OpenAPI 3.1., content: {application/json: {}}}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "A viewer's token may only GET, and not the tokens."}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
    name: {name: name, in: path, required: true, schema: {type: string}}
    robot: {name: robot, in: query, schema: {type: string}}
    cause: {name: cause, in: query, description: Who did it., schema: {type: string}}
    from: {name: from, in: query, schema: {type: string, format: date-time}}
    to: {name: to, in: query, description: Not included., schema: {type: string, format: date-time}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    before: {name: before, in: query, description: The next of the last page., schema: {type: integer}}
    format: {name: format, in: query, schema: {enum: [json, csv], default: json}}
  responses:
    Job: {description: The job., content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}}
    Done:
      description: It is done.
      content:
        application/json:
          schema:
            type: object
            required: [message, saved]
            properties:
              message: {type: string}
              saved: {type: boolean, description: False while the disk fails. A restart would then undo it.}
    Problem:
      description: It is refused.
      content:
        application/problem+json:
          schema:
            type: object
            required: [type, title, status, code, detail]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              code: {$ref: "#/components/schemas/Code"}
              detail: {type: string}
  schemas:
    Code: {enum: [invalid, unauthorized, forbidden, not_found, conflict, too_large, unreachable, limit, internal, unavailable]}
    Role: {enum: [viewer, operator]}
    Stage: {enum: [queued, going, staying, done, cancelled, failed]}
    Status:
      enum: [no_pose, silent, off_roadmap, paused, halted, stalled, joining, driving, waiting, planning, idle, staying, charging, out_of_service, removed]
    Kind:
      enum: [job_queued, job_going, job_staying, job_done, job_cancelled, job_failed, goal_given, goal_reached, goal_replaced,
        goal_cancelled, goal_refused, robot_added, robot_removed, robot_out_of_service, robot_in_service, area_closed, area_reopened,
        paused, resumed, token_made, token_revoked, started, saving_failed, saving_recovered, plan, fault, recovery,
        job_priority, job_late, job_on_time, action_asked, action_unsure, action_cancelling, action_failed, action_done, action_skipped,
        robot_loaded, robot_unloaded, charging_started, charging_ended, charging_failed, charging_works]
    Priority: {type: integer, minimum: -1000000, maximum: 1000000, description: Higher goes first.}
    When: {oneOf: [{type: number, minimum: 0, description: Seconds from now.}, {type: string, description: A time with its zone.}]}
    Action:
      type: [object, "null"]
      required: [id, name, state, message]
      properties:
        id: {type: integer, description: Of this try. A retry has a new one.}
        name: {type: string}
        state: {enum: [asked, unsure, cancelling, failed, done, skipped]}
        message: {type: string}
    Next: {type: [integer, "null"], description: Give it as before for the next page. Null on the last.}
    Time: {type: [string, "null"], format: date-time}
    Spot: {type: array, items: {type: number}, minItems: 2, maxItems: 3, description: "x, y, and perhaps a yaw."}
    MaybeSpot: {oneOf: [$ref: "#/components/schemas/Spot", type: "null"]}
    Points: {type: array, items: {type: array, items: {type: number}, minItems: 2, maxItems: 2}}
    Shapes: {type: array, items: {$ref: "#/components/schemas/Points"}}
    Place: {oneOf: [{type: string, description: A station.}, $ref: "#/components/schemas/Spot"]}
    Area: {type: object, required: [name, corners], properties: {name: {type: string}, corners: {$ref: "#/components/schemas/Points"}}}
    Token:
      type: object
      required: [name, role, created]
      properties: {name: {type: string}, role: {$ref: "#/components/schemas/Role"}, created: {type: string, format: date-time}}
    Stop:
      type: object
      required: [at]
      properties:
        at: {$ref: "#/components/schemas/Place"}
        stay: {oneOf: [{type: number, minimum: 0, description: Seconds.}, const: until_told]}
        action: {type: string, description: "pick, drop, or any other name. The stop lasts until it is answered."}
    NewJob:
      type: object
      required: [stops]
      properties:
        id: {type: string, maxLength: 100, description: One is made up if this is left out.}
        robot: {type: string, description: Any that fits if this is left out.}
        kind: {oneOf: [type: string, {type: array, items: {type: string}}], description: The kinds of robot that may do it.}
        priority: {$ref: "#/components/schemas/Priority"}
        not_before: {$ref: "#/components/schemas/When"}
        due: {$ref: "#/components/schemas/When"}
        load: {type: string, description: The load set of what it picks up.}
        stops: {type: array, minItems: 1, maxItems: 200, items: {oneOf: [$ref: "#/components/schemas/Place", $ref: "#/components/schemas/Stop"]}}
      examples: [{id: order-7, stops: [{at: Dock 1, stay: until_told}, Store A]}]
    Wait:
      type: [object, "null"]
      required: [kind, robot, area, text]
      properties: {kind: {type: string}, robot: {type: [string, "null"]}, area: {type: [string, "null"]}, text: {type: string}}
    Job:
      type: object
      required: [id, stage, robot, for_robot, stops, stop, detail, waits_for, forecast, seconds_to_go, stay_ends_at, given_by, queued_at, started_at, ended_at, lead_seconds]
      properties:
        id: {type: string}
        stage: {$ref: "#/components/schemas/Stage"}
        robot: {type: [string, "null"], description: The one that does it.}
        for_robot: {type: [string, "null"], description: The one that it was given to.}
        stops: {type: array, items: {$ref: "#/components/schemas/Stop"}}
        stop: {type: integer, description: The index of the stop that the robot is at or bound for.}
        detail: {type: string, description: "What it waits for, or why it ended as it did."}
        waits_for: {$ref: "#/components/schemas/Wait"}
        forecast: {$ref: "#/components/schemas/Time", description: "Of its end. Null while it has no robot, or has a stay until told ahead."}
        seconds_to_go: {type: [number, "null"]}
        stay_ends_at: {$ref: "#/components/schemas/Time"}
        kind: {type: array, items: {type: string}}
        priority: {$ref: "#/components/schemas/Priority"}
        not_before: {$ref: "#/components/schemas/Time"}
        due: {$ref: "#/components/schemas/Time"}
        late: {type: boolean, description: "It is forecast to end after it is due, or was done after that."}
        load: {type: [string, "null"]}
        action: {$ref: "#/components/schemas/Action", description: The last try at that of its present stop.}
        given_by: {type: string}
        queued_at: {type: string, format: date-time}
        started_at: {$ref: "#/components/schemas/Time", description: When it first got a robot.}
        ended_at: {$ref: "#/components/schemas/Time"}
        lead_seconds: {type: [number, "null"], description: From when it was queued to its end.}
    Robot:
      type: object
      required: [name, status, detail, pose, job, goal, destination, route, arrives_at, waits_for]
      properties:
        name: {type: string}
        number: {type: integer, description: Its place in the fleet.}
        kind: {type: [string, "null"]}
        loaded: {type: boolean}
        load: {type: [string, "null"], description: "Its load set, if that is known."}
        battery:
          type: [object, "null"]
          required: [charge, reserve, source, state, charger, driving, standing, charging]
          properties:
            charge: {type: number, description: The share of a full one.}
            reserve: {type: number}
            source: {enum: [measured, estimated, unknown]}
            state: {enum: [fine, low, no_charger, going, at_charger]}
            charger: {type: [string, "null"], description: The one that it is at or is to go to.}
            driving: {type: number, description: "Seconds from full to empty, as they have been learned."}
            standing: {type: [number, "null"], description: The same at rest. Null if it loses nothing.}
            charging: {type: number, description: Seconds from empty to full.}
        radius: {type: number}
        speed: {type: number, description: Its top speed.}
        status: {$ref: "#/components/schemas/Status"}
        detail: {type: string}
        pose: {$ref: "#/components/schemas/MaybeSpot"}
        pose_age: {type: [number, "null"]}
        job: {type: [string, "null"]}
        goal: {$ref: "#/components/schemas/MaybeSpot", description: Null during a job.}
        destination: {$ref: "#/components/schemas/MaybeSpot", description: "Its next stop or goal, or else where it is to rest."}
        parking: {$ref: "#/components/schemas/MaybeSpot"}
        route: {$ref: "#/components/schemas/Points", description: The corners of its way there.}
        arrives_at: {$ref: "#/components/schemas/Time"}
        lateness: {type: [number, "null"]}
        planner: {type: [string, "null"]}
        waits_for: {$ref: "#/components/schemas/Wait"}
        arrived_at: {$ref: "#/components/schemas/Time", description: "When it reached its goal, if it has had no work since."}
        off_goal: {type: boolean, description: Whether it has since left that goal.}
        last_goal:
          type: [object, "null"]
          required: [end, reason]
          properties: {end: {enum: [reached, replaced, cancelled, refused]}, reason: {type: string}}
    GoalAnswer:
      type: object
      required: [robot, accepted, message]
      properties:
        robot: {type: string}
        accepted: {type: boolean}
        message: {type: string}
        goal: {type: integer, description: The id that its events have.}
        code: {$ref: "#/components/schemas/Code"}
    Alert:
      type: object
      required: [kind, level, title, advice]
      properties:
        kind: {type: string}
        level: {enum: [error, warning, task]}
        title: {type: string}
        advice: {type: string}
        detail: {type: string}
        robot: {type: string}
        job: {type: string}
        area: {type: string}
        action: {type: integer, description: The id of one that waits for an answer.}
    Event:
      type: object
      required: [id, time, cause, kind, robot, text]
      properties:
        id: {type: integer}
        time: {type: string, format: date-time}
        cause: {type: string, description: "A token's name, ros, fleet file, or site for what Rubato does by itself."}
        kind: {$ref: "#/components/schemas/Kind"}
        robot: {type: [string, "null"]}
        text: {type: string}
        job: {type: string}
        stop: {type: integer}
        station: {type: string}
        priority: {type: integer}
        action: {$ref: "#/components/schemas/Action"}
        load: {type: string}
        charger: {type: string}
        charge: {type: number}
        detail: {type: string}
        goal: {type: integer}
        at: {$ref: "#/components/schemas/Spot"}
        reason: {type: string}
        area: {type: string}
        corners: {$ref: "#/components/schemas/Points"}
        token: {type: string, description: A token's name.}
    JobFigures:
      type: object
      description: Of the jobs that ended in some time. Times are seconds and count only those that were done.
      required: [done, cancelled, failed, per_hour, lead_median, lead_95, queued_median]
      properties:
        from: {type: string, format: date-time}
        done: {type: integer}
        cancelled: {type: integer}
        failed: {type: integer}
        per_hour: {type: [number, "null"]}
        lead_median: {type: [number, "null"]}
        lead_95: {type: [number, "null"]}
        queued_median: {type: [number, "null"], description: Until a job first got a robot.}
    Figures:
      type: object
      required: [from, to, jobs, period_seconds, periods, counted_seconds, robots, stations, cell, waiting]
      properties:
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
        jobs: {$ref: "#/components/schemas/JobFigures"}
        period_seconds: {type: number}
        periods: {type: array, items: {$ref: "#/components/schemas/JobFigures"}}
        counted_seconds: {type: number, description: "For which the site ran. What follows is counted by the minute, or after a day by the hour."}
        robots:
          type: array
          description: The seconds that each spent so.
          items:
            type: object
            properties: {name: {type: string}, driving: {type: number}, staying: {type: number}, waiting: {type: number}, idle: {type: number}, unavailable: {type: number},
              charging: {type: number}, awaiting_charger: {type: number}}
        chargers:
          type: array
          description: The seconds for which each has charged.
          items: {type: object, properties: {name: {type: string}, stops: {type: number}, charging: {type: number}}}
        stations:
          type: array
          description: "The seconds for which robots stayed at each, and waited on their way to it."
          items: {type: object, properties: {name: {type: string}, stops: {type: number}, staying: {type: number}, waiting: {type: number}}}
        cell: {type: number, description: The side of a cell.}
        waiting:
          type: array
          description: "The cells in which robots waited, by their centres."
          items: {type: object, properties: {x: {type: number}, y: {type: number}, seconds: {type: number}}}
