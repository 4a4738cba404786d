BEGIN TRANSACTION;
CREATE TABLE asked (
  question_id INTEGER NOT NULL, target TEXT NOT NULL, radio INTEGER NOT NULL, reached INTEGER, version INTEGER NOT NULL DEFAULT 1, hinted INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (question_id, target));
INSERT INTO "asked" VALUES(1,'101',101,4,1,0);
INSERT INTO "asked" VALUES(2,'104',104,8,1,0);
CREATE TABLE claims (
    delivery_id INTEGER PRIMARY KEY, text_id INTEGER NOT NULL, deliverer INTEGER NOT NULL,
    unsent INTEGER NOT NULL, until_ms INTEGER NOT NULL);
INSERT INTO "claims" VALUES(4,4,1015783962981528607,0,1798903126693);
CREATE TABLE clock (
    boot INTEGER NOT NULL, boot_id TEXT NOT NULL, uptime_ms INTEGER NOT NULL, calendar_ms INTEGER NOT NULL);
INSERT INTO "clock" VALUES(1,'released',2216830,1798903116762);
CREATE TABLE counters (
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  name TEXT NOT NULL,
  value INTEGER NOT NULL,
  PRIMARY KEY (link, cai, name)) WITHOUT ROWID;
INSERT INTO "counters" VALUES('control-station',12,'delivered',3);
INSERT INTO "counters" VALUES('control-station',12,'folded',3);
INSERT INTO "counters" VALUES('control-station',12,'time_to_air_10',3);
INSERT INTO "counters" VALUES('control-station',12,'time_to_air_100',1);
INSERT INTO "counters" VALUES('control-station',12,'time_to_air_sum',68);
CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text_id INTEGER NOT NULL, scope_id INTEGER NOT NULL, target TEXT NOT NULL, urgency INTEGER NOT NULL,
    answer_port INTEGER NOT NULL, number_key INTEGER NOT NULL, is_part INTEGER NOT NULL DEFAULT 0,
    is_first INTEGER NOT NULL, rank INTEGER NOT NULL, due_ms INTEGER NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0, refusals INTEGER NOT NULL DEFAULT 0, silences INTEGER NOT NULL DEFAULT 0,
    tried_ms INTEGER, woken_ms INTEGER, turn INTEGER NOT NULL DEFAULT 0, in_list INTEGER NOT NULL DEFAULT 0, present_tries INTEGER NOT NULL DEFAULT 0, interruptions INTEGER NOT NULL DEFAULT 0);
INSERT INTO "deliveries" VALUES(4,4,2,'105',0,4007,1798908517397362068,0,1,-1,1798903180693,1,0,0,1798903120693,NULL,1,0,0,0);
INSERT INTO "deliveries" VALUES(5,5,2,'105',0,4007,1798908517404362090,0,0,0,1798903120695,0,0,0,NULL,NULL,1,0,0,0);
INSERT INTO "deliveries" VALUES(11,11,2,'105',0,4007,1798908517423362153,0,0,0,1798903120714,0,0,0,NULL,NULL,1,0,0,0);
CREATE TABLE history (
  id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, keep_until_ms INTEGER NOT NULL, boot INTEGER NOT NULL,
  cai INTEGER NOT NULL, direction TEXT NOT NULL, party TEXT NOT NULL, party_id INTEGER NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, seq INTEGER, station TEXT,
  destination TEXT, port INTEGER, payload BLOB,
  service TEXT, status TEXT, tries INTEGER, elapsed_ms INTEGER, error TEXT, text_id INTEGER, in_reply_to TEXT);
INSERT INTO "history" VALUES(1,1798903117543,1806679117543,1,12,'out','101',101,'FIRING 1: PumpDown: Pump stopped (plc0:9100). Reply OK #100','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,1,NULL);
INSERT INTO "history" VALUES(2,1798903118593,1806679118596,1,12,'in','101',101,'OK','','','motorola',1,1,'192.168.10.1',NULL,4007,X'000CE00081040D000A004F004B00',NULL,NULL,NULL,NULL,NULL,NULL,'FIRING 1: PumpDown: Pump stopped (plc0:9100)');
INSERT INTO "history" VALUES(3,1798903118629,1806679118629,1,12,'out','103',103,'Door open','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,2,NULL);
INSERT INTO "history" VALUES(4,1798903119659,1806679119659,1,12,'out','104',104,'Gate stuck. Reply OK #101','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,3,NULL);
INSERT INTO "history" VALUES(5,1798903120688,1806679120688,1,12,'out','105',105,'Sensor 1 lost','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,4,NULL);
INSERT INTO "history" VALUES(6,1798903120695,1806679120695,1,12,'out','105',105,'Sensor 2 lost','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,5,NULL);
INSERT INTO "history" VALUES(7,1798903120702,1806679120702,1,12,'out','105',105,'Sensor 3 lost','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,6,NULL);
INSERT INTO "history" VALUES(8,1798903120708,1806679120708,1,12,'out','105',105,'Sensor 4 lost','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,8,NULL);
INSERT INTO "history" VALUES(9,1798903120714,1806679120714,1,12,'out','105',105,'Sensor 5 lost','','','motorola',1,NULL,NULL,NULL,NULL,NULL,'normal','queued',NULL,NULL,NULL,10,NULL);
CREATE TABLE question_hook_runs (
  step_id INTEGER NOT NULL,
  hook_id INTEGER NOT NULL,
  PRIMARY KEY (step_id, hook_id));
CREATE TABLE question_hooks (
  id INTEGER PRIMARY KEY,
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  user TEXT NOT NULL,
  command TEXT NOT NULL,
  first_step INTEGER NOT NULL,
  UNIQUE (link, cai, user, command));
INSERT INTO "question_hooks" VALUES(1,'control-station',12,'0','hook',0);
CREATE TABLE question_parts (
  question_id INTEGER NOT NULL, position INTEGER NOT NULL, text TEXT NOT NULL,
  PRIMARY KEY (question_id, position));
INSERT INTO "question_parts" VALUES(1,0,'FIRING 1: PumpDown: Pump stopped (plc0:9100). Reply OK #100');
INSERT INTO "question_parts" VALUES(2,0,'Gate stuck. Reply OK #101');
CREATE TABLE question_targets (
  question_id INTEGER NOT NULL,
  target TEXT NOT NULL,
  format TEXT NOT NULL,
  ack_requested INTEGER NOT NULL,
  PRIMARY KEY (question_id, target));
INSERT INTO "question_targets" VALUES(1,'101','motorola',1);
INSERT INTO "question_targets" VALUES(1,'102','motorola',1);
INSERT INTO "question_targets" VALUES(2,'104','motorola',1);
INSERT INTO "question_targets" VALUES(2,'102','motorola',1);
CREATE TABLE questions (
  id INTEGER PRIMARY KEY AUTOINCREMENT, number INTEGER NOT NULL, text TEXT NOT NULL, targets TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL, service TEXT NOT NULL,
  ack_requested INTEGER NOT NULL, port INTEGER NOT NULL, retries INTEGER NOT NULL, timeout_ms INTEGER,
  expect TEXT NOT NULL, expect_typed INTEGER NOT NULL, wait_ms INTEGER NOT NULL, rounds INTEGER NOT NULL,
  key TEXT, history_ms INTEGER, boot INTEGER NOT NULL, asked_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'open', turn INTEGER NOT NULL DEFAULT 0, target TEXT, wait_ends_ms INTEGER,
  finished_ms INTEGER, answerer TEXT, answer TEXT, audience TEXT NOT NULL DEFAULT '', alerts TEXT, truncated INTEGER NOT NULL DEFAULT 0, resolved INTEGER NOT NULL DEFAULT 0, updates INTEGER NOT NULL DEFAULT 0, version INTEGER NOT NULL DEFAULT 1, changed_ms INTEGER, change_due_ms INTEGER);
INSERT INTO "questions" VALUES(1,100,'FIRING 1: PumpDown: Pump stopped (plc0:9100)','101,102','control-station',12,225,'','','','motorola','normal',1,0,2,2000,'ok,okay,yes,ack,roger,copy,10-4,on my way',0,300000,1,'{}:{alertname="PumpDown"}',7776000000,1,1798903117543,1798989517543,'answered',0,'101',1798903417585,1798903118596,'101','OK','101,102','11a04d6928910c97',0,0,0,1,NULL,NULL);
INSERT INTO "questions" VALUES(2,101,'Gate stuck','104,102','control-station',12,225,'','','','motorola','normal',1,0,2,2000,'ok,okay,yes,ack,roger,copy,10-4,on my way',0,3600000,1,'gate',7776000000,1,1798903119659,1798989519659,'open',0,'104',1798906719668,NULL,NULL,NULL,'102,104',NULL,0,0,0,1,NULL,NULL);
CREATE TABLE radios (
  link TEXT NOT NULL,
  cai INTEGER NOT NULL,
  target TEXT NOT NULL,
  is_silent INTEGER NOT NULL,
  answers_pings INTEGER NOT NULL,
  present_ms INTEGER NOT NULL,
  PRIMARY KEY (link, cai, target));
CREATE TABLE received (
  id INTEGER PRIMARY KEY, link TEXT NOT NULL, source INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  arrival INTEGER NOT NULL, fingerprint INTEGER, is_answer INTEGER NOT NULL,
  in_history INTEGER NOT NULL DEFAULT 0);
INSERT INTO "received" VALUES(1,'control-station',201326693,1798903118596,2816006679211297612,815424664833,1,1);
CREATE TABLE scopes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
  question_id INTEGER NOT NULL,
  UNIQUE (question_id, link, cai, group_cai, stations));
INSERT INTO "scopes" VALUES(2,'control-station',12,0,'',0);
INSERT INTO "scopes" VALUES(3,'control-station',12,225,'',0);
INSERT INTO "scopes" VALUES(4,'control-station',12,0,'',2);
CREATE TABLE steps (
  id INTEGER PRIMARY KEY AUTOINCREMENT, question_id INTEGER NOT NULL, time_ms INTEGER NOT NULL,
  kind TEXT NOT NULL, target TEXT NOT NULL, detail TEXT NOT NULL);
INSERT INTO "steps" VALUES(1,1,1798903117543,'raised','101','FIRING 1: PumpDown: Pump stopped (plc0:9100)');
INSERT INTO "steps" VALUES(2,1,1798903117543,'asking','101','');
INSERT INTO "steps" VALUES(3,1,1798903117585,'tried','101','');
INSERT INTO "steps" VALUES(4,1,1798903117590,'delivered','101','');
INSERT INTO "steps" VALUES(5,1,1798903118596,'ended','101','');
INSERT INTO "steps" VALUES(6,2,1798903119659,'raised','104','Gate stuck');
INSERT INTO "steps" VALUES(7,2,1798903119659,'asking','104','');
INSERT INTO "steps" VALUES(8,2,1798903119668,'delivered','104','');
CREATE TABLE "tasks" (
  id INTEGER PRIMARY KEY AUTOINCREMENT, message_id TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, user TEXT NOT NULL, command TEXT NOT NULL, holder INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  source TEXT NOT NULL, target TEXT, station TEXT NOT NULL, port INTEGER NOT NULL,
  local_port INTEGER NOT NULL, payload BLOB NOT NULL, boot INTEGER NOT NULL DEFAULT 0, fingerprint INTEGER, done INTEGER NOT NULL DEFAULT 0, deferral TEXT);
INSERT INTO "tasks" VALUES(1,'dd4bedf6df82f734','control-station',12,'0','hook',8293505556864024967,1798903118608,'12.0.0.101',NULL,'192.168.10.1',4007,4007,X'000CE00081040D000A004F004B00',1,815424664833,0,'exited with status 75');
CREATE TABLE texts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, target TEXT NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  service TEXT NOT NULL, ack_requested INTEGER NOT NULL, port INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'queued', tries INTEGER NOT NULL DEFAULT 0, seq INTEGER,
  station TEXT, error TEXT,
  queued_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, finished_ms INTEGER, stations TEXT NOT NULL DEFAULT '', retries INTEGER NOT NULL DEFAULT 0, cancelled INTEGER NOT NULL DEFAULT 0, boot INTEGER NOT NULL DEFAULT 0, key TEXT, stamped INTEGER NOT NULL DEFAULT 0, question_id INTEGER NOT NULL DEFAULT 0, kind TEXT NOT NULL DEFAULT 'text', digest INTEGER, folded INTEGER NOT NULL DEFAULT 0, erase_ms INTEGER);
INSERT INTO "texts" VALUES(1,'control-station',12,225,'101','FIRING 1: PumpDown: Pump stopped (plc0:9100). Reply OK #100','','','motorola','normal',1,0,'delivered',1,15,'192.168.10.1',NULL,1798903117543,1798989517543,1798903117590,'',2,1,1,NULL,0,1,'question',NULL,0,1806679117543);
INSERT INTO "texts" VALUES(2,'control-station',12,225,'103','Door open','','','motorola','normal',1,0,'delivered',1,18,'192.168.10.1',NULL,1798903118629,1798989518629,1798903118638,'',2,0,1,'door',0,0,'text',-5045228775366495826,0,1806679118629);
INSERT INTO "texts" VALUES(3,'control-station',12,225,'104','Gate stuck. Reply OK #101','','','motorola','normal',1,0,'delivered',1,9,'192.168.10.1',NULL,1798903119659,1798989519659,1798903119668,'',2,0,1,NULL,0,2,'question',NULL,0,1806679119659);
INSERT INTO "texts" VALUES(4,'control-station',12,225,'105','Sensor 1 lost','','','motorola','normal',1,0,'queued',1,17,NULL,NULL,1798903120688,1798989520688,NULL,'',2,0,1,NULL,0,0,'text',NULL,0,1806679120688);
INSERT INTO "texts" VALUES(5,'control-station',12,225,'105','Sensor 2 lost','','','motorola','normal',1,0,'queued',0,NULL,NULL,NULL,1798903120695,1798989520695,NULL,'',2,0,1,NULL,0,0,'text',NULL,0,1806679120695);
INSERT INTO "texts" VALUES(6,'control-station',12,225,'105','Sensor 3 lost','','','motorola','normal',1,0,'folded',0,NULL,NULL,NULL,1798903120702,1798989520702,1798903120702,'',2,0,1,NULL,0,0,'text',NULL,0,1806679120702);
INSERT INTO "texts" VALUES(8,'control-station',12,225,'105','Sensor 4 lost','','','motorola','normal',1,0,'folded',0,NULL,NULL,NULL,1798903120708,1798989520708,1798903120708,'',2,0,1,NULL,0,0,'text',NULL,0,1806679120708);
INSERT INTO "texts" VALUES(10,'control-station',12,225,'105','Sensor 5 lost','','','motorola','normal',1,0,'folded',0,NULL,NULL,NULL,1798903120714,1798989520714,1798903120714,'',2,0,1,'tank',0,0,'text',NULL,0,1806679120714);
INSERT INTO "texts" VALUES(11,'control-station',12,225,'105','3 more texts. Newest: Sensor 5 lost','','','motorola','normal',1,0,'queued',0,NULL,NULL,NULL,1798903120714,1798989520714,NULL,'',2,0,1,NULL,0,0,'summary',NULL,3,1806679120714);
CREATE INDEX expiring ON texts (expires_ms) WHERE status = 'queued';
CREATE INDEX finished ON texts (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE INDEX claimed ON claims (text_id);
CREATE INDEX waiting ON texts (target) WHERE status = 'queued';
CREATE INDEX line ON deliveries (scope_id, target, urgency DESC, text_id);
CREATE INDEX of_text ON deliveries (text_id);
CREATE TRIGGER text_finished AFTER UPDATE OF status ON texts
WHEN old.status = 'queued' AND new.status <> 'queued' BEGIN
    DELETE FROM deliveries WHERE text_id = new.id;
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
CREATE INDEX history_by_party ON history (cai, party_id, time_ms);
CREATE INDEX history_by_expiry ON history (keep_until_ms);
CREATE UNIQUE INDEX history_of_text ON history (text_id) WHERE text_id IS NOT NULL;
CREATE TRIGGER text_deleted AFTER DELETE ON texts BEGIN
  UPDATE history SET status = old.status, tries = old.tries, seq = old.seq, station = old.station,
    error = old.error, elapsed_ms = old.finished_ms - old.queued_ms
  WHERE text_id = old.id;
END;
CREATE TRIGGER question_ways_deleted AFTER DELETE ON questions BEGIN
  DELETE FROM question_targets WHERE question_id = old.id;
  DELETE FROM scopes WHERE question_id = old.id;
END;
CREATE INDEX turns ON deliveries (rank, turn) WHERE is_first AND rank >= 0;
CREATE INDEX due ON deliveries (rank, due_ms) WHERE is_first;
CREATE TRIGGER next_in_line AFTER DELETE ON deliveries WHEN old.is_first BEGIN
  UPDATE deliveries SET is_first = 1, turn = min(turn, old.turn + 1) WHERE id = (
    SELECT id FROM deliveries WHERE scope_id = old.scope_id AND target = old.target
    ORDER BY urgency DESC, text_id LIMIT 1);
END;
CREATE INDEX by_key ON texts (key, target) WHERE key IS NOT NULL;
CREATE INDEX by_digest ON texts (digest) WHERE digest IS NOT NULL;
CREATE INDEX to_erase ON texts (erase_ms) WHERE erase_ms IS NOT NULL AND status <> 'queued';
CREATE INDEX questions_to_erase ON questions (finished_ms + history_ms) WHERE text <> '';
CREATE TRIGGER step_deleted AFTER DELETE ON steps BEGIN
  DELETE FROM question_hook_runs WHERE step_id = old.id;
END;
CREATE INDEX history_by_time ON history (cai, time_ms, id, party_id, destination);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('deliveries',11);
INSERT INTO "sqlite_sequence" VALUES('scopes',4);
INSERT INTO "sqlite_sequence" VALUES('questions',2);
INSERT INTO "sqlite_sequence" VALUES('steps',8);
INSERT INTO "sqlite_sequence" VALUES('texts',11);
INSERT INTO "sqlite_sequence" VALUES('tasks',1);
COMMIT;
PRAGMA user_version = 4;
