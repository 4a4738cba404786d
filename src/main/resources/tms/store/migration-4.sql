CREATE TABLE question_targets (
  question_id INTEGER NOT NULL,
  target TEXT NOT NULL,
  format TEXT NOT NULL,
  ack_requested INTEGER NOT NULL,
  PRIMARY KEY (question_id, target));
INSERT INTO question_targets
  SELECT questions.id, value, format, ack_requested
  FROM questions, json_each('["' || replace(targets, ',', '","') || '"]');
CREATE TRIGGER question_ways_deleted AFTER DELETE ON questions BEGIN
  DELETE FROM question_targets WHERE question_id = old.id;
  DELETE FROM scopes WHERE question_id = old.id;
END;

ALTER TABLE texts ADD COLUMN kind TEXT NOT NULL DEFAULT 'text';
UPDATE texts SET kind = 'question' WHERE question_id <> 0;

ALTER TABLE deliveries ADD COLUMN turn INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN in_list INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN present_tries INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN interruptions INTEGER NOT NULL DEFAULT 0;
UPDATE deliveries SET urgency = (
  SELECT 2 * iif(service LIKE '%immediate', 2, service = 'priority') + (question_id <> 0)
  FROM texts WHERE texts.id = text_id);
UPDATE deliveries SET rank = iif(rank < 0, rank, urgency), turn = id - (SELECT min(id) FROM deliveries);
UPDATE deliveries SET in_list = turn >= 16;
CREATE INDEX turns ON deliveries (rank, turn) WHERE is_first AND rank >= 0;
DROP INDEX due;
CREATE INDEX due ON deliveries (rank, due_ms) WHERE is_first;
DROP TRIGGER next_in_line;
CREATE TRIGGER next_in_line AFTER DELETE ON deliveries WHEN old.is_first BEGIN
  UPDATE deliveries SET is_first = 1, turn = min(turn, old.turn + 1) WHERE id = (
    SELECT id FROM deliveries WHERE scope_id = old.scope_id AND target = old.target
    ORDER BY urgency DESC, text_id LIMIT 1);
END;
CREATE TABLE radios (
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  target TEXT NOT NULL,
  is_silent INTEGER NOT NULL,
  answers_pings INTEGER NOT NULL,
  present_ms INTEGER NOT NULL,
  PRIMARY KEY (link, cai, target));

ALTER TABLE texts ADD COLUMN digest INTEGER;
ALTER TABLE texts ADD COLUMN folded INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN erase_ms INTEGER;
UPDATE texts SET erase_ms = keep_until_ms FROM history WHERE history.text_id = texts.id;
CREATE INDEX by_key ON texts (key, target) WHERE key IS NOT NULL;
CREATE INDEX by_digest ON texts (digest) WHERE digest IS NOT NULL;
CREATE INDEX to_erase ON texts (erase_ms) WHERE erase_ms IS NOT NULL AND status <> 'queued';

ALTER TABLE questions ADD COLUMN audience TEXT NOT NULL DEFAULT '';
ALTER TABLE questions ADD COLUMN alerts TEXT;
ALTER TABLE questions ADD COLUMN truncated INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN resolved INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN updates INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
ALTER TABLE questions ADD COLUMN changed_ms INTEGER;
ALTER TABLE questions ADD COLUMN change_due_ms INTEGER;
UPDATE questions SET expect = 'ok,okay,yes,ack,roger,copy,10-4,on my way'
  WHERE expect = 'ok,yes' AND NOT expect_typed;
CREATE INDEX questions_to_erase ON questions (finished_ms + history_ms) WHERE text <> '';
ALTER TABLE asked ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
ALTER TABLE asked ADD COLUMN hinted INTEGER NOT NULL DEFAULT 0;
CREATE TABLE question_hooks (
  id INTEGER PRIMARY KEY,
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  user TEXT NOT NULL,
  command TEXT NOT NULL,
  first_step INTEGER NOT NULL,
  UNIQUE (link, cai, user, command));
CREATE TABLE question_hook_runs (
  step_id INTEGER NOT NULL,
  hook_id INTEGER NOT NULL,
  PRIMARY KEY (step_id, hook_id));
CREATE TRIGGER step_deleted AFTER DELETE ON steps BEGIN
  DELETE FROM question_hook_runs WHERE step_id = old.id;
END;

ALTER TABLE history ADD COLUMN in_reply_to TEXT;
UPDATE history SET in_reply_to = questions.text FROM questions
  WHERE history.cai = questions.cai AND time_ms BETWEEN finished_ms - 60000 AND finished_ms + 1000
    AND direction = 'in' AND party = answerer AND history.text = answer;
CREATE TABLE counters (
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  name TEXT NOT NULL,
  value INTEGER NOT NULL,
  PRIMARY KEY (link, cai, name)) WITHOUT ROWID;
DROP INDEX history_by_time;
CREATE INDEX history_by_time ON history (cai, time_ms, id, party_id, destination);
