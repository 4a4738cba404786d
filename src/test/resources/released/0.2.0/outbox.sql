PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE texts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, target TEXT NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  service TEXT NOT NULL, ack_requested INTEGER NOT NULL, port INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'queued', tries INTEGER NOT NULL DEFAULT 0, seq INTEGER,
  urgency INTEGER NOT NULL, station TEXT, error TEXT,
  queued_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, due_ms INTEGER,
  tried_ms INTEGER, woken_ms INTEGER, finished_ms INTEGER);
INSERT INTO texts VALUES(1,'control-station',12,225,'201','Done','','','motorola','normal',1,0,'delivered',1,4,-1,'192.168.10.1',NULL,1797849473795,2113209473795,NULL,1797849491260,NULL,1797849491426);
INSERT INTO texts VALUES(2,'control-station',12,225,'9002','Refused','','','motorola','normal',1,0,'rejected',1,16,-1,'192.168.10.1',NULL,1797849480603,2113209480603,NULL,1797849492133,NULL,1797849492187);
INSERT INTO texts VALUES(3,'control-station',12,225,'9101','Tried: Łódź','Pump','','motorola','normal',1,0,'queued',1,13,-1,NULL,NULL,1797849484948,2113209484948,1797849552792,1797849492792,NULL,NULL);
INSERT INTO texts VALUES(4,'control-station',12,225,'202','Cancelled','','','motorola','normal',1,0,'cancelled',0,NULL,0,NULL,NULL,1797849500696,2113209500696,NULL,NULL,NULL,1797849506233);
INSERT INTO texts VALUES(5,'control-station',12,225,'9101','Behind it','','','motorola','normal',1,0,'queued',0,NULL,0,NULL,NULL,1797849510417,2113209510417,NULL,NULL,NULL,NULL);
INSERT INTO texts VALUES(6,'control-station',12,225,'tg:9','To a group','','','motorola','priority',0,0,'queued',0,NULL,1,NULL,NULL,1797849516450,2113209516450,1797849516450,NULL,NULL,NULL);
INSERT INTO texts VALUES(7,'control-station',12,225,'203','Plain','','','dmr-standard','normal',0,0,'queued',0,NULL,0,NULL,NULL,1797849523384,2113209523384,1797849523384,NULL,NULL,NULL);
CREATE TABLE chores (
  id INTEGER PRIMARY KEY AUTOINCREMENT, message_id TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL,
  user TEXT NOT NULL, command TEXT NOT NULL, holder INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  source TEXT NOT NULL, target TEXT, station TEXT NOT NULL, port INTEGER NOT NULL,
  local_port INTEGER NOT NULL, payload BLOB NOT NULL);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('texts',7);
CREATE INDEX waiting ON texts (link, cai, group_cai, target, id) WHERE status = 'queued';
CREATE INDEX due ON texts (link, cai, group_cai, urgency, due_ms) WHERE due_ms IS NOT NULL;
CREATE INDEX expiring ON texts (expires_ms) WHERE status = 'queued';
CREATE INDEX finished ON texts (finished_ms) WHERE finished_ms IS NOT NULL;
CREATE TRIGGER next_in_line AFTER UPDATE OF status ON texts
WHEN old.status = 'queued' AND new.status <> 'queued' BEGIN
  UPDATE texts SET due_ms = NULL WHERE id = new.id;
  UPDATE texts SET due_ms = queued_ms WHERE due_ms IS NULL AND id = (
    SELECT min(id) FROM texts WHERE status = 'queued'
    AND link = new.link AND cai = new.cai AND group_cai = new.group_cai AND target = new.target);
END;
COMMIT;
PRAGMA user_version = 1;
