-- Three tables, and what Debezium needs to follow them. The server must have wal_level=logical.
-- Run it with: psql --set password=... --file tables.sql

CREATE TABLE stations (
  id       integer PRIMARY KEY,
  name     text NOT NULL,
  capacity numeric(8, 2)
);

CREATE TABLE pumps (
  id         integer PRIMARY KEY,
  name       text,
  state      text,
  rated_flow double precision DEFAULT 100,
  installed  date,
  station_id integer REFERENCES stations ON UPDATE CASCADE
);

CREATE TABLE inspections (
  pump_id      integer REFERENCES pumps ON UPDATE CASCADE ON DELETE CASCADE,
  number       integer,
  inspected_at timestamptz,
  duration     interval,
  report       text,
  PRIMARY KEY (pump_id, number)
);

-- A report can be long. Without this, a change that leaves it alone does not include it.
ALTER TABLE inspections REPLICA IDENTITY FULL;

CREATE ROLE debezium LOGIN REPLICATION PASSWORD :'password';
GRANT SELECT ON stations, pumps, inspections TO debezium;
CREATE PUBLICATION cdf FOR TABLE stations, pumps, inspections;
