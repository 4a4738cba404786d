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
