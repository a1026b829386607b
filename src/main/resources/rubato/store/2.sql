-- Empty for an event that version 1 wrote.
ALTER TABLE events ADD COLUMN words TEXT NOT NULL DEFAULT '';

-- Every job, open or ended, as its events have left it.
CREATE TABLE jobs (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL, -- an ended job's may be used again over ROS
  job TEXT NOT NULL, -- JSON, as in a fleet file
  cause TEXT NOT NULL, -- of its first event
  queued INTEGER NOT NULL,
  started INTEGER, -- when it first got a robot
  ended INTEGER,
  stage TEXT NOT NULL,
  robot TEXT NOT NULL,
  stop INTEGER NOT NULL,
  detail TEXT NOT NULL,
  last_event INTEGER NOT NULL,
  last_cause TEXT NOT NULL
) STRICT;

CREATE INDEX jobs_by_name ON jobs (name);

CREATE INDEX jobs_by_event ON jobs (last_event);

CREATE INDEX jobs_by_end ON jobs (ended, stage, queued, started);

WITH steps AS (
  SELECT number, time, cause, kind, facts ->> 'job' AS name,
    min(CASE WHEN kind IN ('job_done', 'job_cancelled', 'job_failed') THEN number END)
      OVER (PARTITION BY facts ->> 'job' ORDER BY number DESC) AS ends
  FROM events WHERE kind GLOB 'job_*'
), runs AS MATERIALIZED (
  SELECT name, ends, min(number) AS first, max(number) AS last,
    min(CASE WHEN kind = 'job_going' THEN time END) AS started
  FROM steps GROUP BY name, ends
)
INSERT INTO jobs
SELECT NULL, runs.name, coalesce(ended_jobs.job, open_jobs.job), one.cause, one.time, started,
  CASE WHEN ends IS NOT NULL THEN two.time END, substr(two.kind, 5), two.robot,
  two.facts ->> 'stop', two.facts ->> 'detail', last, two.cause
FROM runs
  JOIN events AS one ON one.number = first
  JOIN events AS two ON two.number = last
  LEFT JOIN ended_jobs ON ended_jobs.event = ends
  LEFT JOIN open_jobs ON ends IS NULL AND open_jobs.name = runs.name
WHERE coalesce(ended_jobs.job, open_jobs.job) IS NOT NULL
ORDER BY first;

DROP TABLE ended_jobs;
