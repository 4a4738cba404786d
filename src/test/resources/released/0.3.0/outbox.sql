PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE texts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, target TEXT NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  service TEXT NOT NULL, ack_requested INTEGER NOT NULL, port INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'queued', tries INTEGER NOT NULL DEFAULT 0, seq INTEGER,
  station TEXT, error TEXT,
  queued_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, finished_ms INTEGER, stations TEXT NOT NULL DEFAULT '', retries INTEGER NOT NULL DEFAULT 0, cancelled INTEGER NOT NULL DEFAULT 0, boot INTEGER NOT NULL DEFAULT 0, key TEXT, stamped INTEGER NOT NULL DEFAULT 0, question_id INTEGER NOT NULL DEFAULT 0);
INSERT INTO texts VALUES(1,'control-station',12,225,'103','Answered. Reply OK #100','','','motorola','normal',1,0,'delivered',1,18,'192.168.10.1',NULL,1798142298138,1798228698138,1798142298980,'',2,1,1,NULL,0,1);
INSERT INTO texts VALUES(2,'control-station',12,225,'104','Still open. Reply OK #101','','','motorola','normal',1,0,'delivered',1,10,'192.168.10.1',NULL,1798142304842,2113502304842,1798142304984,'',2,0,1,NULL,0,2);
INSERT INTO texts VALUES(3,'control-station',12,225,'9100','Keyed','','','motorola','normal',1,0,'queued',1,14,NULL,NULL,1798142309040,2113502309040,NULL,'',2,0,1,'gate',0,0);
CREATE TABLE IF NOT EXISTS "tasks" (
  id INTEGER PRIMARY KEY AUTOINCREMENT, message_id TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, user TEXT NOT NULL, command TEXT NOT NULL, holder INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  source TEXT NOT NULL, target TEXT, station TEXT NOT NULL, port INTEGER NOT NULL,
  local_port INTEGER NOT NULL, payload BLOB NOT NULL, boot INTEGER NOT NULL DEFAULT 0, fingerprint INTEGER, done INTEGER NOT NULL DEFAULT 0, deferral TEXT);
CREATE TABLE clock (
    boot INTEGER NOT NULL, boot_id TEXT NOT NULL, uptime_ms INTEGER NOT NULL, calendar_ms INTEGER NOT NULL);
INSERT INTO clock VALUES(1,'earlier-boot',787560,1798142293044);
CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text_id INTEGER NOT NULL, scope_id INTEGER NOT NULL, target TEXT NOT NULL, urgency INTEGER NOT NULL,
    answer_port INTEGER NOT NULL, number_key INTEGER NOT NULL, is_part INTEGER NOT NULL DEFAULT 0,
    is_first INTEGER NOT NULL, rank INTEGER NOT NULL, due_ms INTEGER NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0, refusals INTEGER NOT NULL DEFAULT 0, silences INTEGER NOT NULL DEFAULT 0,
    tried_ms INTEGER, woken_ms INTEGER);
INSERT INTO deliveries VALUES(3,3,3,'9100',0,4007,1798147703466927123,0,1,-1,1798142369153,1,0,0,1798142309153,NULL);
CREATE TABLE claims (
    delivery_id INTEGER PRIMARY KEY, text_id INTEGER NOT NULL, deliverer INTEGER NOT NULL,
    unsent INTEGER NOT NULL, until_ms INTEGER NOT NULL);
CREATE TABLE scopes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  question_id INTEGER NOT NULL,
  UNIQUE (question_id, link, cai, group_cai, stations));
INSERT INTO scopes VALUES(2,'control-station',12,0,'',2);
INSERT INTO scopes VALUES(3,'control-station',12,0,'',0);
INSERT INTO scopes VALUES(4,'control-station',12,225,'',0);
CREATE TABLE questions (
  id INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL, text TEXT NOT NULL, targets TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL, service TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, port INTEGER NOT NULL, retries INTEGER NOT NULL, timeout_ms INTEGER,
  expect TEXT NOT NULL, expect_typed INTEGER NOT NULL, wait_ms INTEGER NOT NULL, rounds INTEGER NOT NULL,
  key TEXT, history_ms INTEGER, boot INTEGER NOT NULL, asked_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'open', turn INTEGER NOT NULL DEFAULT 0, target TEXT, wait_ends_ms INTEGER,
  finished_ms INTEGER, answerer TEXT, answer TEXT);
INSERT INTO questions VALUES(1,100,'Answered','103','control-station',12,225,'','','','motorola','normal',1,0,2,NULL,'ok,yes',0,300000,1,NULL,315360000000,1,1798142298138,1798228698138,'answered',0,'103',1798142598892,1798142300005,'103','OK, going');
INSERT INTO questions VALUES(2,101,'Still open','104,105','control-station',12,225,'','','','motorola','normal',1,0,2,NULL,'ok,yes',0,315360000000,1,'pump',315360000000,1,1798142304842,2113502304842,'open',0,'104',2113502304958,NULL,NULL,NULL);
CREATE TABLE question_parts (
  question_id INTEGER NOT NULL, position INTEGER NOT NULL, text TEXT NOT NULL,
  PRIMARY KEY (question_id, position));
INSERT INTO question_parts VALUES(1,0,'Answered. Reply OK #100');
INSERT INTO question_parts VALUES(2,0,'Still open. Reply OK #101');
CREATE TABLE asked (
  question_id INTEGER NOT NULL, target TEXT NOT NULL, radio INTEGER NOT NULL, reached INTEGER,
  PRIMARY KEY (question_id, target));
INSERT INTO asked VALUES(1,'103',103,2);
INSERT INTO asked VALUES(2,'104',104,5);
CREATE TABLE steps (
  id INTEGER PRIMARY KEY AUTOINCREMENT, question_id INTEGER NOT NULL, time_ms INTEGER NOT NULL,
  kind TEXT NOT NULL, target TEXT NOT NULL, detail TEXT NOT NULL);
INSERT INTO steps VALUES(1,1,1798142298138,'asking','103','');
INSERT INTO steps VALUES(2,1,1798142298980,'delivered','103','');
INSERT INTO steps VALUES(3,1,1798142300005,'ended','103','');
INSERT INTO steps VALUES(4,2,1798142304842,'asking','104','');
INSERT INTO steps VALUES(5,2,1798142304984,'delivered','104','');
CREATE TABLE received (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, source INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  arrival INTEGER NOT NULL, fingerprint INTEGER, is_answer INTEGER NOT NULL,
  in_history INTEGER NOT NULL DEFAULT 0);
INSERT INTO received VALUES(1,'control-station',201326693,1798142296730,961665510009797713,868712880897,0,1);
INSERT INTO received VALUES(2,'control-station',201326695,1798142300005,961665510009797715,871551186690,1,1);
CREATE TABLE history (
  id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, keep_until_ms INTEGER NOT NULL, boot INTEGER NOT NULL,
  cai INTEGER NOT NULL, direction TEXT NOT NULL, party TEXT NOT NULL, party_id INTEGER NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, seq INTEGER, station TEXT,
  destination TEXT, port INTEGER, payload BLOB,
  service TEXT, status TEXT, tries INTEGER, elapsed_ms INTEGER, error TEXT, text_id INTEGER);
INSERT INTO history VALUES(1,1798142291158,2113502293044,1,12,'out','101',101,'Direct: Łódź','','','motorola',1,19,'192.168.10.1',NULL,NULL,NULL,'normal','delivered',1,289,NULL,NULL);
INSERT INTO history VALUES(2,1798142294651,2113502296730,1,12,'in','101',101,'On site','','','motorola',1,1,'192.168.10.1',NULL,4007,X'0016e00081040d000a004f006e0020007300690074006500',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO history VALUES(3,1798142298138,2113502298138,1,12,'out','103',103,'Answered. Reply OK #100','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,1);
INSERT INTO history VALUES(4,1798142300005,2113502300005,1,12,'in','103',103,'OK, going','','','motorola',1,2,'192.168.10.1',NULL,4007,X'001ae00082040d000a004f004b002c00200067006f0069006e006700',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO history VALUES(5,1798142304842,2113502304842,1,12,'out','104',104,'Still open. Reply OK #101','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,2);
INSERT INTO history VALUES(6,1798142309040,2113502309040,1,12,'out','9100',9100,'Keyed','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,3);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('deliveries',3);
INSERT INTO sqlite_sequence VALUES('scopes',4);
INSERT INTO sqlite_sequence VALUES('questions',2);
INSERT INTO sqlite_sequence VALUES('texts',3);
INSERT INTO sqlite_sequence VALUES('steps',5);
CREATE INDEX expiring ON texts (expires_ms) WHERE status = 'queued';
CREATE INDEX finished ON texts (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX claimed ON claims (text_id);
CREATE INDEX waiting ON texts (target) WHERE status = 'queued';
CREATE INDEX line ON deliveries (scope_id, target, urgency DESC, text_id);
CREATE INDEX due ON deliveries (scope_id, rank, due_ms) WHERE is_first;
CREATE INDEX of_text ON deliveries (text_id);
CREATE TRIGGER text_finished AFTER UPDATE OF status ON texts
WHEN old.status = 'queued' AND new.status <> 'queued' BEGIN
    DELETE FROM deliveries WHERE text_id = new.id;
END;
CREATE TRIGGER next_in_line AFTER DELETE ON deliveries WHEN old.is_first BEGIN
    UPDATE deliveries SET is_first = 1 WHERE id = (
        SELECT id FROM deliveries WHERE scope_id = old.scope_id AND target = old.target
        ORDER BY urgency DESC, text_id LIMIT 1);
END;
CREATE INDEX tasks_by_source ON tasks (source);
CREATE INDEX tasks_done ON tasks (received_ms) WHERE done;
CREATE INDEX keyed ON texts (key, target) WHERE key IS NOT NULL AND status = 'queued';
CREATE INDEX of_question ON texts (question_id) WHERE question_id <> 0;
CREATE INDEX open_questions ON questions (link, cai) WHERE status = 'open';
CREATE INDEX question_numbers ON questions (number);
CREATE INDEX question_keys ON questions (key) WHERE key IS NOT NULL;
CREATE INDEX finished_questions ON questions (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX reached ON asked (radio, reached);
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
CREATE INDEX received_from ON received (source);
CREATE INDEX received_as ON received (arrival);
CREATE INDEX received_at ON received (received_ms);
CREATE INDEX history_by_time ON history (cai, time_ms);
CREATE INDEX history_by_party ON history (cai, party_id, time_ms);
CREATE INDEX history_by_expiry ON history (keep_until_ms);
CREATE UNIQUE INDEX history_of_text ON history (text_id) WHERE text_id IS NOT NULL;
CREATE TRIGGER text_deleted AFTER DELETE ON texts BEGIN
  UPDATE history SET status = old.status, tries = old.tries, seq = old.seq, station = old.station,
    error = old.error, elapsed_ms = old.finished_ms - old.queued_ms
  WHERE text_id = old.id;
END;
COMMIT;
PRAGMA user_version = 3;
