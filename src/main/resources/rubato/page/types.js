/**
 * What the server sends. Its description, openapi.json, explains each key.
 *
 * @typedef {number[]} Point x, y, and perhaps a yaw
 * @typedef {{kind: string, robot: string | null, area: string | null, text: string}} Wait
 * @typedef {{at: string | Point, stay: number | "until_told", action?: string}} Stop
 * @typedef {{id: number, name: string, state: string, message: string}} Action
 * @typedef {{charge: number, reserve: number, source: string, state: string, charger: string | null}} Battery
 * @typedef {{name: string, at: Point, robot: string | null, faulty: boolean}} Charger
 * @typedef {{name: string, corners: Point[]}} Area
 * @typedef {{name: string, at: Point, spots: Point[], charger: boolean, parking: boolean}} Station
 * @typedef {{paused: boolean, closed_areas: Area[], open_jobs?: number}} Site
 * @typedef {{name: string, role: string, created: string}} Token
 *
 * @typedef {object} SiteMap
 * @property {string} name
 * @property {Point[]} bounds
 * @property {Point[][]} floor
 * @property {Point[][]} walls
 * @property {Point[][]} keep_out
 * @property {Point[][]} lanes
 * @property {Point[][]} one_way_lanes
 * @property {Station[]} stations
 *
 * @typedef {object} Robot
 * @property {string} name
 * @property {number} number
 * @property {string | null} kind
 * @property {boolean} loaded
 * @property {string | null} load
 * @property {Battery | null} battery
 * @property {number} radius
 * @property {number} speed
 * @property {string} status
 * @property {string} detail
 * @property {string | null} job
 * @property {Point | null} goal
 * @property {Point | null} destination
 * @property {Point | null} parking
 * @property {string | null} arrives_at
 * @property {string | null} arrived_at
 * @property {boolean} off_goal
 * @property {Wait | null} waits_for
 * @property {{end: string, reason: string} | null} last_goal
 *
 * @typedef {object} Job
 * @property {string} id
 * @property {string} stage
 * @property {string | null} robot
 * @property {Stop[]} stops
 * @property {number} stop
 * @property {string} detail
 * @property {string | null} forecast
 * @property {string[]} [kind]
 * @property {number} priority
 * @property {string | null} not_before
 * @property {string | null} due
 * @property {boolean} late
 * @property {Action | null} action
 * @property {Wait | null} waits_for
 * @property {string | null} [ended_at]
 * @property {number | null} [lead_seconds]
 *
 * @typedef {object} Alert
 * @property {string} kind
 * @property {string} level
 * @property {string} title
 * @property {string} advice
 * @property {string} [detail]
 * @property {string} [robot]
 * @property {string} [job]
 * @property {string} [area]
 * @property {number} [action]
 *
 * @typedef {{id: number, time: string, cause: string, kind: string, robot: string | null, text: string}} SiteEvent
 * @typedef {{t: number, set: Record<string, unknown>, events: SiteEvent[]}} Patch
 * @typedef {{cell: number, waiting: {x: number, y: number, seconds: number}[]}} Heat
 */

export {};
