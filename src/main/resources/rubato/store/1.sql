-- Times are microseconds since 1970, and other numbers are metres, radians and seconds.
-- A list of points is a blob of big-endian doubles: x, y, x, y and so on.

CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL) STRICT;

CREATE TABLE goals (
  name TEXT PRIMARY KEY, -- of the robot
  x REAL NOT NULL,
  y REAL NOT NULL,
  yaw REAL,
  waited REAL NOT NULL
) STRICT;

CREATE TABLE open_jobs (
  name TEXT PRIMARY KEY,
  job TEXT NOT NULL, -- JSON, as in a fleet file
  taken_by TEXT NOT NULL,
  stop INTEGER NOT NULL,
  stay_left REAL,
  waited REAL NOT NULL,
  position INTEGER NOT NULL
) STRICT;

CREATE TABLE whereabouts (name TEXT PRIMARY KEY, along BLOB NOT NULL, doubt REAL NOT NULL) STRICT;

CREATE TABLE robots (
  name TEXT PRIMARY KEY,
  standing TEXT NOT NULL CHECK (standing IN ('removed', 'out_of_service', 'keeping_goal'))
) STRICT;

CREATE TABLE added_robots (name TEXT PRIMARY KEY, entry TEXT NOT NULL, position INTEGER NOT NULL) STRICT;

CREATE TABLE closed_areas (name TEXT PRIMARY KEY, corners BLOB NOT NULL, position INTEGER NOT NULL) STRICT;

CREATE TABLE events (
  number INTEGER PRIMARY KEY,
  time INTEGER NOT NULL,
  cause TEXT NOT NULL,
  kind TEXT NOT NULL,
  robot TEXT NOT NULL,
  facts TEXT NOT NULL -- JSON
) STRICT;

CREATE INDEX events_by_time ON events (time);

CREATE TABLE ended_jobs (
  event INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
  name TEXT NOT NULL,
  job TEXT NOT NULL,
  stage TEXT NOT NULL CHECK (stage IN ('done', 'cancelled', 'failed')),
  robot TEXT NOT NULL,
  stop INTEGER NOT NULL,
  detail TEXT NOT NULL
) STRICT;
