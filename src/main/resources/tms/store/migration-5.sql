-- One table of repeats: a text's ID for its hooks is kept with its fingerprint.
ALTER TABLE received ADD COLUMN message_id TEXT;
INSERT INTO received (link, source, received_ms, arrival, fingerprint, is_answer, in_history, message_id)
  SELECT link, (bytes ->> 0) << 24 | (bytes ->> 1) << 16 | (bytes ->> 2) << 8 | (bytes ->> 3),
    received_ms, -id, fingerprint, 0, 1, message_id
  FROM (SELECT *, '[' || replace(source, '.', ',') || ']' AS bytes FROM tasks WHERE fingerprint IS NOT NULL GROUP BY message_id)
  ORDER BY id;

-- One table of durable hooks: the end of a question is a task too.
ALTER TABLE tasks DROP COLUMN fingerprint;
ALTER TABLE tasks ADD COLUMN question_id INTEGER NOT NULL DEFAULT 0;
DROP INDEX tasks_by_source;
CREATE INDEX tasks_of_text ON tasks (message_id);
INSERT INTO tasks (message_id, link, cai, user, command, holder, received_ms, source, station, port, local_port, payload, boot, question_id)
  SELECT '', hooks.link, hooks.cai, user, command, 0, time_ms, '', '', 0, 0, x'', boot, question_id
  FROM question_hooks AS hooks JOIN questions USING (link, cai) JOIN steps ON question_id = questions.id
  WHERE kind = 'ended' AND steps.id > first_step
    AND NOT EXISTS (SELECT 1 FROM question_hook_runs WHERE step_id = steps.id AND hook_id = hooks.id)
  ORDER BY steps.id;
DROP TRIGGER step_deleted;
DROP TABLE question_hook_runs;
ALTER TABLE question_hooks DROP COLUMN first_step;
CREATE TRIGGER question_ended AFTER INSERT ON steps WHEN new.kind = 'ended' BEGIN
  INSERT INTO tasks (message_id, link, cai, user, command, holder, received_ms, source, station, port, local_port, payload, boot, question_id)
    SELECT '', link, cai, user, command, 0, new.time_ms, '', '', 0, 0, x'', (SELECT boot FROM clock), new.question_id
    FROM question_hooks JOIN questions USING (link, cai) WHERE questions.id = new.question_id;
END;

-- A recorded time never changes: what a step of the date has added to a deadline is kept beside it.
ALTER TABLE texts ADD COLUMN queued_moved_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN finished_moved_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN asked_moved_ms INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN finished_moved_ms INTEGER NOT NULL DEFAULT 0;

-- Names are recorded when things happen.
ALTER TABLE texts ADD COLUMN name TEXT;
ALTER TABLE history ADD COLUMN name TEXT;
ALTER TABLE steps ADD COLUMN name TEXT;
ALTER TABLE question_targets ADD COLUMN name TEXT;
ALTER TABLE questions ADD COLUMN answered_by TEXT;

-- Words that were stored with the history off keep their 30 days.
UPDATE texts SET erase_ms = expires_ms + 2592000000 WHERE erase_ms IS NULL AND text <> '';
ALTER TABLE questions ADD COLUMN keep_words_ms INTEGER NOT NULL DEFAULT 0;
UPDATE questions SET keep_words_ms = coalesce(history_ms, 2592000000);
DROP INDEX questions_to_erase;
CREATE INDEX questions_to_erase ON questions (finished_ms + keep_words_ms) WHERE text <> '';

-- Late texts, and radios that cannot acknowledge.
ALTER TABLE texts ADD COLUMN max_length INTEGER NOT NULL DEFAULT 138;
ALTER TABLE questions ADD COLUMN max_length INTEGER NOT NULL DEFAULT 138;
ALTER TABLE texts ADD COLUMN pings INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN again_ms INTEGER;
UPDATE texts SET pings = 1 WHERE status = 'queued' AND format <> 'motorola' AND question_id = 0 AND target NOT GLOB '*[:.]*';
CREATE INDEX unproven ON texts (target) WHERE again_ms IS NOT NULL;
ALTER TABLE deliveries ADD COLUMN place INTEGER NOT NULL DEFAULT 0;
UPDATE deliveries SET place = 2 * text_id;
DROP INDEX line;
CREATE INDEX line ON deliveries (scope_id, target, urgency DESC, place);
DROP TRIGGER next_in_line;
CREATE TRIGGER next_in_line AFTER DELETE ON deliveries WHEN old.is_first BEGIN
  UPDATE deliveries SET is_first = 1, turn = min(turn, old.turn + 1) WHERE id = (
    SELECT id FROM deliveries WHERE scope_id = old.scope_id AND target = old.target ORDER BY urgency DESC, place LIMIT 1
  );
END;

-- A summary knows the texts that it stands for.
ALTER TABLE texts ADD COLUMN part_of INTEGER;
UPDATE texts SET part_of = (
    SELECT iif(status = 'queued', id, NULL) FROM texts AS next
    WHERE next.id > texts.id AND kind = 'summary' AND (target, link, cai) = (texts.target, texts.link, texts.cai) ORDER BY id LIMIT 1
  ) WHERE status = 'folded' AND text NOT GLOB '[2-9]/[0-9]* *'
    AND target IN (SELECT target FROM texts WHERE status = 'queued' AND kind = 'summary');
CREATE INDEX members ON texts (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX expiring_members ON texts (expires_ms) WHERE part_of IS NOT NULL;
CREATE INDEX held ON texts (target) WHERE status = 'held';
CREATE INDEX loose_all_clears ON texts (target) WHERE status = 'queued' AND kind = 'all-clear' AND key IS NULL;

-- An alarm is a state. The alerts of earlier questions were stored as hashes, so only their number is known.
CREATE TABLE alarms (
  id INTEGER PRIMARY KEY AUTOINCREMENT, link TEXT NOT NULL, cai INTEGER NOT NULL,
  key TEXT NOT NULL, audience TEXT NOT NULL, recipients INTEGER NOT NULL, origin TEXT NOT NULL DEFAULT '',
  fires INTEGER NOT NULL, words TEXT NOT NULL, unlisted INTEGER NOT NULL DEFAULT 0,
  question_id INTEGER NOT NULL DEFAULT 0, notified_ms INTEGER NOT NULL
);
CREATE INDEX alarms_by_audience ON alarms (key, audience, fires);
CREATE INDEX alarms_by_recipients ON alarms (key, recipients, fires);
CREATE INDEX alarms_by_age ON alarms (notified_ms);
CREATE TABLE alerts (
  alarm_id INTEGER NOT NULL, fingerprint INTEGER NOT NULL, start_ms INTEGER NOT NULL, fires INTEGER NOT NULL, words TEXT NOT NULL,
  PRIMARY KEY (alarm_id, fingerprint)
) WITHOUT ROWID;
CREATE INDEX alerts_by_fingerprint ON alerts (fingerprint);
CREATE TABLE screens (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, cai INTEGER NOT NULL, alarm_id INTEGER NOT NULL, key TEXT, target TEXT NOT NULL,
  first_text INTEGER NOT NULL DEFAULT 0, last_text INTEGER NOT NULL DEFAULT 0,
  told INTEGER NOT NULL, shown_ms INTEGER
);
CREATE INDEX screens_of_alarm ON screens (alarm_id, target);
CREATE INDEX screens_by_key ON screens (key, target) WHERE key IS NOT NULL;
CREATE INDEX screens_by_text ON screens (last_text);
CREATE TRIGGER screen_changed AFTER UPDATE OF status ON texts WHEN new.status IN ('delivered', 'sent', 'queued') BEGIN
  UPDATE screens SET told = new.kind <> 'all-clear' OR new.status = 'queued', shown_ms = new.finished_ms WHERE last_text = new.id;
END;
CREATE TRIGGER alarm_deleted AFTER DELETE ON alarms BEGIN
  DELETE FROM alerts WHERE alarm_id = old.id;
  DELETE FROM screens WHERE alarm_id = old.id;
END;
CREATE TRIGGER keyless_text_deleted AFTER DELETE ON texts BEGIN
  DELETE FROM screens WHERE last_text = old.id AND +alarm_id = 0;
END;
CREATE TABLE silences (id INTEGER PRIMARY KEY, link TEXT NOT NULL, cai INTEGER NOT NULL, words TEXT NOT NULL, until_ms INTEGER NOT NULL);

ALTER TABLE questions ADD COLUMN alarm_id INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN resolved_ms INTEGER;
ALTER TABLE questions ADD COLUMN cooling_ms INTEGER;
ALTER TABLE questions ADD COLUMN silenced_until_ms INTEGER;
UPDATE questions SET
  resolved_ms = iif(resolved, coalesce((SELECT max(time_ms) FROM steps WHERE question_id = questions.id AND kind = 'resolved'), asked_ms), NULL),
  cooling_ms = iif(status = 'answered' OR EXISTS (
    SELECT 1 FROM steps WHERE question_id = questions.id AND kind IN ('delivered', 'sent')
  ), asked_ms, NULL);
INSERT INTO alarms (link, cai, key, audience, recipients, fires, words, unlisted, question_id, notified_ms)
  SELECT link, cai, key, iif(audience = '', targets, audience), 0, NOT resolved, iif(resolved, '', text),
    truncated + coalesce(length(alerts) - length(replace(alerts, ' ', '')) + 1, 0), max(id), coalesce(changed_ms, asked_ms)
  FROM questions WHERE key IS NOT NULL GROUP BY link, cai, key, iif(audience = '', targets, audience);
UPDATE questions SET alarm_id = alarms.id FROM alarms
  WHERE (alarms.key, alarms.audience, alarms.link, alarms.cai)
    = (questions.key, iif(questions.audience = '', targets, questions.audience), questions.link, questions.cai);
INSERT INTO screens (link, cai, alarm_id, key, target, told)
  SELECT DISTINCT link, cai, alarm_id, key, asked.target, 1 FROM questions JOIN asked ON question_id = id WHERE alarm_id <> 0 AND NOT resolved;
CREATE TEMP TABLE latest AS
  SELECT *, max(id) AS last_text FROM texts WHERE key IS NOT NULL OR digest IS NOT NULL GROUP BY link, cai, target, coalesce(key, digest);
INSERT INTO alarms (link, cai, key, audience, recipients, fires, words, notified_ms)
  SELECT link, cai, key, '', 0, kind = 'text', iif(kind = 'text', text, ''), max(queued_ms) FROM latest WHERE key IS NOT NULL GROUP BY link, cai, key;
INSERT INTO screens (link, cai, alarm_id, key, target, first_text, last_text, told, shown_ms)
  SELECT link, cai,
    coalesce((SELECT id FROM alarms WHERE (key, audience, link, cai) = (latest.key, '', latest.link, latest.cai)), 0), key, target,
    coalesce((
      SELECT min(id) FROM texts WHERE (key, target, link, cai) = (latest.key, latest.target, latest.link, latest.cai) AND status = 'queued'
    ), last_text), last_text,
    status <> 'folded' AND NOT (kind = 'all-clear' AND status IN ('delivered', 'sent')), iif(status IN ('delivered', 'sent'), finished_ms, NULL)
  FROM latest;
DROP TABLE latest;
DROP INDEX keyed;
DROP INDEX by_key;
DROP INDEX by_digest;
DROP INDEX question_keys;
CREATE INDEX cooling ON texts (target, digest) WHERE digest IS NOT NULL;
ALTER TABLE questions DROP COLUMN audience;
ALTER TABLE questions DROP COLUMN alerts;
ALTER TABLE questions DROP COLUMN truncated;
ALTER TABLE questions DROP COLUMN resolved;
CREATE INDEX unresolved_questions ON questions (alarm_id) WHERE resolved_ms IS NULL;
CREATE INDEX keyless_questions ON questions (text) WHERE key IS NULL AND cooling_ms IS NOT 0;
CREATE INDEX cooling_questions ON questions (id) WHERE cooling_ms IS NOT 0 AND resolved_ms IS NULL;

-- From here on, no question's ID can be taken for its number.
INSERT INTO sqlite_sequence SELECT 'questions', 0 WHERE NOT EXISTS (SELECT 1 FROM sqlite_sequence WHERE name = 'questions');
UPDATE sqlite_sequence SET seq = max(seq, 99999) WHERE name = 'questions';

-- Roll calls.
ALTER TABLE questions ADD COLUMN everyone INTEGER NOT NULL DEFAULT 0;
ALTER TABLE questions ADD COLUMN via TEXT;
ALTER TABLE asked ADD COLUMN standing TEXT NOT NULL DEFAULT 'unreached';
ALTER TABLE asked ADD COLUMN words TEXT;
ALTER TABLE asked ADD COLUMN elapsed_ms INTEGER;
ALTER TABLE asked ADD COLUMN told_it_is_closed INTEGER NOT NULL DEFAULT 0;
CREATE INDEX replies ON steps (time_ms) WHERE kind = 'replied';
DROP TRIGGER start_wait;
CREATE TRIGGER start_wait AFTER UPDATE OF status ON texts WHEN new.question_id <> 0 BEGIN
  UPDATE questions SET wait_ends_ms = new.finished_ms + wait_ms
    WHERE id = new.question_id AND target = new.target AND wait_ends_ms IS NULL AND NOT everyone;
END;
