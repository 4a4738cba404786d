-- The tables as they are. A new store is made from this file, and a test holds it against the migrations.
-- Columns that end in _ms are Unix time or a duration, in milliseconds. A row's link and cai say whose radios it is about.
-- Deadlines move with a step of the date. A column that ends in _moved_ms says by how much, so the recorded time is kept.

-- One reading of the calendar and the uptime, by which a step of the date is noticed. boot counts the machine's starts.
CREATE TABLE clock (boot INTEGER NOT NULL, boot_id TEXT NOT NULL, uptime_ms INTEGER NOT NULL, calendar_ms INTEGER NOT NULL);
INSERT INTO clock VALUES (0, 'unknown', 0, 0);

-- The outbox: a row for each part of each text. docs/store.md promises these columns to users.
CREATE TABLE texts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL DEFAULT '',
  target TEXT NOT NULL, text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL,
  format TEXT NOT NULL, service TEXT NOT NULL, ack_requested INTEGER NOT NULL, port INTEGER NOT NULL,
  retries INTEGER NOT NULL DEFAULT 0, key TEXT, stamped INTEGER NOT NULL DEFAULT 0,
  kind TEXT NOT NULL DEFAULT 'text', question_id INTEGER NOT NULL DEFAULT 0, folded INTEGER NOT NULL DEFAULT 0,
  -- part_of is the summary that stands for it while that waits, or the late text whose stamp it is.
  part_of INTEGER, name TEXT, max_length INTEGER NOT NULL DEFAULT 138,
  -- A checksum of the words, while they are a recipient's last word on an alarm and so may cool down.
  digest INTEGER,
  -- A radio that cannot acknowledge is pinged instead. From again_ms on, hearing it sends the text once more.
  pings INTEGER NOT NULL DEFAULT 0, again_ms INTEGER,
  status TEXT NOT NULL DEFAULT 'queued', cancelled INTEGER NOT NULL DEFAULT 0,
  tries INTEGER NOT NULL DEFAULT 0, seq INTEGER, station TEXT, error TEXT,
  boot INTEGER NOT NULL DEFAULT 0, queued_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, finished_ms INTEGER, erase_ms INTEGER,
  queued_moved_ms INTEGER NOT NULL DEFAULT 0, finished_moved_ms INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX waiting ON texts (target) WHERE status = 'queued';
CREATE INDEX expiring ON texts (expires_ms) WHERE status = 'queued';
CREATE INDEX finished ON texts (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX members ON texts (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX expiring_members ON texts (expires_ms) WHERE part_of IS NOT NULL;
CREATE INDEX cooling ON texts (target, digest) WHERE digest IS NOT NULL;
CREATE INDEX held ON texts (target) WHERE status = 'held';
CREATE INDEX unproven ON texts (target) WHERE again_ms IS NOT NULL;
CREATE INDEX loose_all_clears ON texts (target) WHERE status = 'queued' AND kind = 'all-clear' AND key IS NULL;
CREATE INDEX of_question ON texts (question_id) WHERE question_id <> 0;
CREATE INDEX to_erase ON texts (erase_ms) WHERE erase_ms IS NOT NULL AND status <> 'queued';

-- The ways by which texts are to go. A question has its own, and so waits behind no other text.
CREATE TABLE scopes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL, question_id INTEGER NOT NULL,
  UNIQUE (question_id, link, cai, group_cai, stations)
);

-- Each waiting text's place in line, and its next try. A talkgroup's text has one part for each station.
CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  text_id INTEGER NOT NULL, scope_id INTEGER NOT NULL, target TEXT NOT NULL,
  answer_port INTEGER NOT NULL, number_key INTEGER NOT NULL, is_part INTEGER NOT NULL DEFAULT 0,
  place INTEGER NOT NULL DEFAULT 0, is_first INTEGER NOT NULL, urgency INTEGER NOT NULL, rank INTEGER NOT NULL,
  turn INTEGER NOT NULL DEFAULT 0, in_list INTEGER NOT NULL DEFAULT 0,
  tries INTEGER NOT NULL DEFAULT 0, refusals INTEGER NOT NULL DEFAULT 0, silences INTEGER NOT NULL DEFAULT 0,
  present_tries INTEGER NOT NULL DEFAULT 0, interruptions INTEGER NOT NULL DEFAULT 0,
  due_ms INTEGER NOT NULL, tried_ms INTEGER, woken_ms INTEGER
);
CREATE INDEX line ON deliveries (scope_id, target, urgency DESC, place);
CREATE INDEX of_text ON deliveries (text_id);
CREATE INDEX turns ON deliveries (rank, turn) WHERE is_first AND rank >= 0;
CREATE INDEX due ON deliveries (rank, due_ms) WHERE is_first;
CREATE TRIGGER text_finished AFTER UPDATE OF status ON texts WHEN old.status = 'queued' AND new.status <> 'queued' BEGIN
  DELETE FROM deliveries WHERE text_id = new.id;
END;
CREATE TRIGGER next_in_line AFTER DELETE ON deliveries WHEN old.is_first BEGIN
  UPDATE deliveries SET is_first = 1, turn = min(turn, old.turn + 1) WHERE id = (
    SELECT id FROM deliveries WHERE scope_id = old.scope_id AND target = old.target ORDER BY urgency DESC, place LIMIT 1
  );
END;

-- The tries that are under way. deliverer is the ID in a process's file; unsent means that it has an unused permit.
CREATE TABLE claims (
  delivery_id INTEGER PRIMARY KEY, text_id INTEGER NOT NULL, deliverer INTEGER NOT NULL, unsent INTEGER NOT NULL, until_ms INTEGER NOT NULL
);
CREATE INDEX claimed ON claims (text_id);

-- What has been seen of the radios that leave texts unacknowledged.
CREATE TABLE radios (
  link TEXT NOT NULL, cai INTEGER NOT NULL, target TEXT NOT NULL,
  is_silent INTEGER NOT NULL, answers_pings INTEGER NOT NULL, present_ms INTEGER NOT NULL,
  PRIMARY KEY (link, cai, target)
);

-- The totals of /metrics.
CREATE TABLE counters (link TEXT NOT NULL, cai INTEGER NOT NULL, name TEXT NOT NULL, value INTEGER NOT NULL, PRIMARY KEY (link, cai, name))
  WITHOUT ROWID;

-- Each alarm that has a key: its targets as they were written and as a checksum, who sends it, and whether it fires.
-- unlisted counts the alerts that its sender has left out.
CREATE TABLE alarms (
  id INTEGER PRIMARY KEY AUTOINCREMENT, link TEXT NOT NULL, cai INTEGER NOT NULL,
  key TEXT NOT NULL, audience TEXT NOT NULL, recipients INTEGER NOT NULL, origin TEXT NOT NULL DEFAULT '',
  fires INTEGER NOT NULL, words TEXT NOT NULL, unlisted INTEGER NOT NULL DEFAULT 0,
  question_id INTEGER NOT NULL DEFAULT 0, notified_ms INTEGER NOT NULL
);
CREATE INDEX alarms_by_audience ON alarms (key, audience, fires);
CREATE INDEX alarms_by_recipients ON alarms (key, recipients, fires);
CREATE INDEX alarms_by_age ON alarms (notified_ms);

-- The alerts in each alarm. One that is over stays, so that a notification which comes late is known.
CREATE TABLE alerts (
  alarm_id INTEGER NOT NULL, fingerprint INTEGER NOT NULL, start_ms INTEGER NOT NULL, fires INTEGER NOT NULL, words TEXT NOT NULL,
  PRIMARY KEY (alarm_id, fingerprint)
) WITHOUT ROWID;
CREATE INDEX alerts_by_fingerprint ON alerts (fingerprint);

-- What each recipient was last sent about an alarm, and when that was shown. told means that it is owed the all-clear.
-- A text with no key has alarm_id 0, and is known by its digest.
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

-- Each question, with how its texts are sent, whose turn it is, and its answer.
CREATE TABLE questions (
  id INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL, text TEXT NOT NULL, targets TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL, service TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, port INTEGER NOT NULL, retries INTEGER NOT NULL, timeout_ms INTEGER,
  expect TEXT NOT NULL, expect_typed INTEGER NOT NULL, wait_ms INTEGER NOT NULL, rounds INTEGER NOT NULL,
  updates INTEGER NOT NULL DEFAULT 0, max_length INTEGER NOT NULL DEFAULT 138, history_ms INTEGER, keep_words_ms INTEGER NOT NULL DEFAULT 0,
  everyone INTEGER NOT NULL DEFAULT 0, via TEXT,
  key TEXT, alarm_id INTEGER NOT NULL DEFAULT 0, resolved_ms INTEGER, silenced_until_ms INTEGER,
  -- When somebody first had it, which starts a cool-down; 0 once an all-clear without a key has ended that.
  cooling_ms INTEGER,
  version INTEGER NOT NULL DEFAULT 1, changed_ms INTEGER, change_due_ms INTEGER,
  status TEXT NOT NULL DEFAULT 'open', turn INTEGER NOT NULL DEFAULT 0, target TEXT, wait_ends_ms INTEGER,
  answerer TEXT, answered_by TEXT, answer TEXT,
  boot INTEGER NOT NULL, asked_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, finished_ms INTEGER,
  asked_moved_ms INTEGER NOT NULL DEFAULT 0, finished_moved_ms INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX open_questions ON questions (link, cai) WHERE status = 'open';
CREATE INDEX question_numbers ON questions (number);
CREATE INDEX unresolved_questions ON questions (alarm_id) WHERE resolved_ms IS NULL;
CREATE INDEX keyless_questions ON questions (text) WHERE key IS NULL AND cooling_ms IS NOT 0;
CREATE INDEX cooling_questions ON questions (id) WHERE cooling_ms IS NOT 0 AND resolved_ms IS NULL;
CREATE INDEX finished_questions ON questions (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX questions_to_erase ON questions (finished_ms + keep_words_ms) WHERE text <> '';
-- No ID can be taken for a number that a radio shows.
INSERT INTO sqlite_sequence VALUES ('questions', 99999);
CREATE TABLE question_parts (question_id INTEGER NOT NULL, position INTEGER NOT NULL, text TEXT NOT NULL, PRIMARY KEY (question_id, position));
CREATE TABLE question_targets (
  question_id INTEGER NOT NULL, target TEXT NOT NULL, format TEXT NOT NULL, ack_requested INTEGER NOT NULL, name TEXT,
  PRIMARY KEY (question_id, target)
);

-- Who has had a turn. radio is 0 for a talkgroup, and reached is the step by which the question got there.
CREATE TABLE asked (
  question_id INTEGER NOT NULL, target TEXT NOT NULL, radio INTEGER NOT NULL, reached INTEGER,
  version INTEGER NOT NULL DEFAULT 1, hinted INTEGER NOT NULL DEFAULT 0, told_it_is_closed INTEGER NOT NULL DEFAULT 0,
  -- Where a member of a roll call stands, with what they wrote and how soon.
  standing TEXT NOT NULL DEFAULT 'unreached', words TEXT, elapsed_ms INTEGER,
  PRIMARY KEY (question_id, target)
);
CREATE INDEX reached ON asked (radio, reached);

-- Each question's story.
CREATE TABLE steps (
  id INTEGER PRIMARY KEY AUTOINCREMENT, question_id INTEGER NOT NULL, time_ms INTEGER NOT NULL,
  kind TEXT NOT NULL, target TEXT NOT NULL, name TEXT, detail TEXT NOT NULL
);
CREATE INDEX steps_of_question ON steps (question_id);
CREATE INDEX replies ON steps (time_ms) WHERE kind = 'replied';

-- A text that ends without having been transmitted starts its target's wait all the same.
CREATE TRIGGER start_wait AFTER UPDATE OF status ON texts WHEN new.question_id <> 0 BEGIN
  UPDATE questions SET wait_ends_ms = new.finished_ms + wait_ms
    WHERE id = new.question_id AND target = new.target AND wait_ends_ms IS NULL AND NOT everyone;
END;
CREATE TRIGGER question_deleted AFTER DELETE ON questions BEGIN
  DELETE FROM question_parts WHERE question_id = old.id;
  DELETE FROM asked WHERE question_id = old.id;
  DELETE FROM steps WHERE question_id = old.id;
END;
CREATE TRIGGER question_ways_deleted AFTER DELETE ON questions BEGIN
  DELETE FROM question_targets WHERE question_id = old.id;
  DELETE FROM scopes WHERE question_id = old.id;
END;

-- A checksum of each text of the last five minutes, by which a retransmission is known. It never holds the words.
CREATE TABLE received (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, source INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  arrival INTEGER NOT NULL, fingerprint INTEGER, message_id TEXT,
  is_answer INTEGER NOT NULL, in_history INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX received_from ON received (source);
CREATE INDEX received_as ON received (arrival);
CREATE INDEX received_at ON received (received_ms);

-- The hooks and relays that listeners owe: for a received text, or else for the end of the question question_id.
-- holder is the ID in a process's file. A row that is done stays, without its text, while a repeat may come.
CREATE TABLE tasks (
  id INTEGER PRIMARY KEY AUTOINCREMENT, link TEXT NOT NULL, cai INTEGER NOT NULL,
  user TEXT NOT NULL, command TEXT NOT NULL, holder INTEGER NOT NULL,
  message_id TEXT NOT NULL, source TEXT NOT NULL, target TEXT, station TEXT NOT NULL,
  port INTEGER NOT NULL, local_port INTEGER NOT NULL, payload BLOB NOT NULL, question_id INTEGER NOT NULL DEFAULT 0,
  boot INTEGER NOT NULL DEFAULT 0, received_ms INTEGER NOT NULL, done INTEGER NOT NULL DEFAULT 0, deferral TEXT
);
CREATE INDEX tasks_of_text ON tasks (message_id);
CREATE INDEX tasks_done ON tasks (received_ms) WHERE done;

-- Each --on-question command that a listener has had. It gets a task even for a question that ends while none runs.
CREATE TABLE question_hooks (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, cai INTEGER NOT NULL, user TEXT NOT NULL, command TEXT NOT NULL,
  UNIQUE (link, cai, user, command)
);
CREATE TRIGGER question_ended AFTER INSERT ON steps WHEN new.kind = 'ended' BEGIN
  INSERT INTO tasks (message_id, link, cai, user, command, holder, received_ms, source, station, port, local_port, payload, boot, question_id)
    SELECT '', link, cai, user, command, 0, new.time_ms, '', '', 0, 0, x'', (SELECT boot FROM clock), new.question_id
    FROM question_hooks JOIN questions USING (link, cai) WHERE questions.id = new.question_id;
END;

-- Who was told what, and when. While the outbox has the row text_id, the outcome is there.
CREATE TABLE history (
  id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, keep_until_ms INTEGER NOT NULL, boot INTEGER NOT NULL,
  cai INTEGER NOT NULL, direction TEXT NOT NULL, party TEXT NOT NULL, party_id INTEGER NOT NULL, name TEXT,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL, ack_requested INTEGER NOT NULL,
  seq INTEGER, station TEXT,
  destination TEXT, port INTEGER, payload BLOB, in_reply_to TEXT,
  service TEXT, status TEXT, tries INTEGER, elapsed_ms INTEGER, error TEXT, text_id INTEGER
);
CREATE INDEX history_by_time ON history (cai, time_ms, id, party_id, destination);
CREATE INDEX history_by_party ON history (cai, party_id, time_ms);
CREATE INDEX history_by_expiry ON history (keep_until_ms);
CREATE UNIQUE INDEX history_of_text ON history (text_id) WHERE text_id IS NOT NULL;
CREATE TRIGGER text_deleted AFTER DELETE ON texts BEGIN
  UPDATE history SET status = old.status, tries = old.tries, seq = old.seq, station = old.station, error = old.error,
    elapsed_ms = old.finished_ms - old.queued_ms WHERE text_id = old.id;
END;
