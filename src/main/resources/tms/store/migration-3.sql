ALTER TABLE texts ADD COLUMN key TEXT;
ALTER TABLE texts ADD COLUMN stamped INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN question_id INTEGER NOT NULL DEFAULT 0;
CREATE INDEX keyed ON texts (key, target) WHERE key IS NOT NULL AND status = 'queued';
CREATE INDEX of_question ON texts (question_id) WHERE question_id <> 0;

ALTER TABLE scopes RENAME TO old_scopes;
CREATE TABLE scopes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  question_id INTEGER NOT NULL,
  UNIQUE (question_id, link, cai, group_cai, stations));
INSERT INTO scopes SELECT *, 0 FROM old_scopes;
DROP TABLE old_scopes;

CREATE TABLE questions (
  id INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL, text TEXT NOT NULL, targets TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL, service TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, port INTEGER NOT NULL, retries INTEGER NOT NULL, timeout_ms INTEGER,
  expect TEXT NOT NULL, expect_typed INTEGER NOT NULL, wait_ms INTEGER NOT NULL, rounds INTEGER NOT NULL,
  key TEXT, history_ms INTEGER, boot INTEGER NOT NULL, asked_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'open', turn INTEGER NOT NULL DEFAULT 0, target TEXT, wait_ends_ms INTEGER,
  finished_ms INTEGER, answerer TEXT, answer TEXT);
CREATE INDEX open_questions ON questions (link, cai) WHERE status = 'open';
CREATE INDEX question_numbers ON questions (number);
CREATE INDEX question_keys ON questions (key) WHERE key IS NOT NULL;
CREATE INDEX finished_questions ON questions (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE TABLE question_parts (
  question_id INTEGER NOT NULL, position INTEGER NOT NULL, text TEXT NOT NULL,
  PRIMARY KEY (question_id, position));
CREATE TABLE asked (
  question_id INTEGER NOT NULL, target TEXT NOT NULL, radio INTEGER NOT NULL, reached INTEGER,
  PRIMARY KEY (question_id, target));
CREATE INDEX reached ON asked (radio, reached);
CREATE TABLE steps (
  id INTEGER PRIMARY KEY AUTOINCREMENT, question_id INTEGER NOT NULL, time_ms INTEGER NOT NULL,
  kind TEXT NOT NULL, target TEXT NOT NULL, detail TEXT NOT NULL);
CREATE INDEX steps_of_question ON steps (question_id);
CREATE TRIGGER start_wait AFTER UPDATE OF status ON texts WHEN new.question_id <> 0 BEGIN
  UPDATE questions SET wait_ends_ms = new.finished_ms + wait_ms
  WHERE id = new.question_id AND target = new.target AND wait_ends_ms IS NULL;
END;
CREATE TRIGGER question_deleted AFTER DELETE ON questions BEGIN
  DELETE FROM question_parts WHERE question_id = old.id;
  DELETE FROM asked WHERE question_id = old.id;
  DELETE FROM steps WHERE question_id = old.id;
END;

CREATE TABLE received (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, source INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  arrival INTEGER NOT NULL, fingerprint INTEGER, is_answer INTEGER NOT NULL,
  in_history INTEGER NOT NULL DEFAULT 0);
CREATE INDEX received_from ON received (source);
CREATE INDEX received_as ON received (arrival);
CREATE INDEX received_at ON received (received_ms);

CREATE TABLE history (
  id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, keep_until_ms INTEGER NOT NULL, boot INTEGER NOT NULL,
  cai INTEGER NOT NULL, direction TEXT NOT NULL, party TEXT NOT NULL, party_id INTEGER NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, seq INTEGER, station TEXT,
  destination TEXT, port INTEGER, payload BLOB,
  service TEXT, status TEXT, tries INTEGER, elapsed_ms INTEGER, error TEXT, text_id INTEGER);
CREATE INDEX history_by_time ON history (cai, time_ms);
CREATE INDEX history_by_party ON history (cai, party_id, time_ms);
CREATE INDEX history_by_expiry ON history (keep_until_ms);
CREATE UNIQUE INDEX history_of_text ON history (text_id) WHERE text_id IS NOT NULL;
CREATE TRIGGER text_deleted AFTER DELETE ON texts BEGIN
  UPDATE history SET status = old.status, tries = old.tries, seq = old.seq, station = old.station,
    error = old.error, elapsed_ms = old.finished_ms - old.queued_ms
  WHERE text_id = old.id;
END;
