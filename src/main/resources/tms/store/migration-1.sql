CREATE TABLE texts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, target TEXT NOT NULL,
  text TEXT NOT NULL, subject TEXT NOT NULL, address TEXT NOT NULL, format TEXT NOT NULL,
  service TEXT NOT NULL, ack_requested INTEGER NOT NULL, port INTEGER NOT NULL,
  status TEXT NOT NULL DEFAULT 'queued', tries INTEGER NOT NULL DEFAULT 0, seq INTEGER,
  urgency INTEGER NOT NULL, station TEXT, error TEXT,
  queued_ms INTEGER NOT NULL, expires_ms INTEGER NOT NULL, due_ms INTEGER,
  tried_ms INTEGER, woken_ms INTEGER, finished_ms INTEGER);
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
CREATE TABLE chores (
  id INTEGER PRIMARY KEY AUTOINCREMENT, message_id TEXT NOT NULL,
  link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL,
  user TEXT NOT NULL, command TEXT NOT NULL, holder INTEGER NOT NULL, received_ms INTEGER NOT NULL,
  source TEXT NOT NULL, target TEXT, station TEXT NOT NULL, port INTEGER NOT NULL,
  local_port INTEGER NOT NULL, payload BLOB NOT NULL);
