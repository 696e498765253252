-- A settings store in format 1. Every later version must open it, so never edit this file.
CREATE TABLE envclass_format (version integer NOT NULL);
CREATE UNIQUE INDEX envclass_format_one_row ON envclass_format ((true));
ALTER TABLE envclass_format REPLICA IDENTITY FULL;
CREATE TABLE envclass_revisions (
  scope text NOT NULL,
  id bigint NOT NULL CHECK (id > 0),
  current boolean CHECK (current),
  created_at timestamptz NOT NULL DEFAULT date_trunc('milliseconds', clock_timestamp()),
  author text,
  note text,
  rollback_of bigint,
  PRIMARY KEY (scope, id),
  UNIQUE (scope, current)
);
CREATE TABLE envclass_values (
  scope text NOT NULL,
  revision bigint NOT NULL,
  variable text NOT NULL,
  value text NOT NULL,
  items jsonb NOT NULL DEFAULT '[]',
  PRIMARY KEY (scope, revision, variable),
  FOREIGN KEY (scope, revision) REFERENCES envclass_revisions ON DELETE CASCADE
);
CREATE TABLE envclass_changes (
  scope text NOT NULL,
  revision bigint NOT NULL,
  variable text NOT NULL,
  before text,
  after text,
  PRIMARY KEY (scope, revision, variable),
  FOREIGN KEY (scope, revision) REFERENCES envclass_revisions ON DELETE CASCADE
);
CREATE INDEX envclass_changes_by_variable ON envclass_changes (scope, variable, revision);

INSERT INTO envclass_format VALUES (1);
INSERT INTO envclass_revisions VALUES
  ('default', 1, NULL, '2026-01-01 09:30:00.123+00', 'ops', 'First values', NULL),
  ('default', 2, NULL, '2026-01-02 09:30:00+00', NULL, NULL, NULL),
  ('default', 3, true, '2026-01-03 09:30:00+00', 'ops', NULL, 1);
INSERT INTO envclass_values VALUES
  ('default', 1, 'BATCH_SIZE', '50', '[]'),
  ('default', 1, 'REGIONS_EU_WEST_HOST', 'eu.test', '[["EU_WEST", "eu-west"]]'),
  ('default', 2, 'REGIONS_EU_WEST_HOST', 'eu.test', '[["EU_WEST", "eu-west"]]'),
  ('default', 3, 'BATCH_SIZE', '50', '[]'),
  ('default', 3, 'REGIONS_EU_WEST_HOST', 'eu.test', '[["EU_WEST", "eu-west"]]');
INSERT INTO envclass_changes VALUES
  ('default', 1, 'BATCH_SIZE', NULL, '50'),
  ('default', 1, 'REGIONS_EU_WEST_HOST', NULL, 'eu.test'),
  ('default', 2, 'BATCH_SIZE', '50', NULL),
  ('default', 3, 'BATCH_SIZE', NULL, '50');
