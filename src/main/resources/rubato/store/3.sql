-- The last try at the action of a job's present stop, as JSON; empty if there is none.
ALTER TABLE jobs ADD COLUMN action TEXT NOT NULL DEFAULT '';
ALTER TABLE jobs ADD COLUMN late INTEGER NOT NULL DEFAULT 0;

-- A table's order is its last column.
CREATE TABLE open_jobs_3 (
  name TEXT PRIMARY KEY,
  job TEXT NOT NULL, -- JSON, as in a fleet file
  taken_by TEXT NOT NULL,
  stop INTEGER NOT NULL,
  stay_left REAL,
  waited REAL NOT NULL,
  action TEXT NOT NULL,
  position INTEGER NOT NULL
) STRICT;
INSERT INTO open_jobs_3 SELECT name, job, taken_by, stop, stay_left, waited, '', position FROM open_jobs;
DROP TABLE open_jobs;
ALTER TABLE open_jobs_3 RENAME TO open_jobs;

CREATE TABLE loads (name TEXT PRIMARY KEY, load_set TEXT NOT NULL) STRICT; -- of the robots that carry one

CREATE TABLE batteries (
  name TEXT PRIMARY KEY, -- of the robot
  charge REAL NOT NULL, -- the share of a full battery
  driving REAL, -- these three are shares a second, and NULL until they have been measured
  standing REAL,
  charging REAL
) STRICT;

CREATE TABLE faulty_chargers (name TEXT PRIMARY KEY) STRICT;
