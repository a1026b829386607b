/**
 * What the server sends. Its description, openapi.json, explains each key.
 *
 * @typedef {number[]} Point x, y, and perhaps a yaw
 * @typedef {{kind: string, robot: string | null, area: string | null, text: string}} Wait
 * @typedef {{at: string | Point, stay: number | "until_told"}} Stop
 * @typedef {{name: string, corners: Point[]}} Area
 * @typedef {{name: string, at: Point}} Station
 * @typedef {{paused: boolean, closed_areas: Area[]}} Site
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
 *
 * @typedef {{id: number, time: string, cause: string, kind: string, robot: string | null, text: string}} SiteEvent
 * @typedef {{t: number, set: Record<string, unknown>, events: SiteEvent[]}} Patch
 * @typedef {{cell: number, waiting: {x: number, y: number, seconds: number}[]}} Heat
 */

export {};
