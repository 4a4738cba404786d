CREATE TABLE clock (
    boot INTEGER NOT NULL, boot_id TEXT NOT NULL, uptime_ms INTEGER NOT NULL, calendar_ms INTEGER NOT NULL);
INSERT INTO clock VALUES (0, 'unknown', 0, 0);

CREATE TABLE scopes (
    id INTEGER PRIMARY KEY,
    link TEXT NOT NULL, cai INTEGER NOT NULL, group_cai INTEGER NOT NULL, stations TEXT NOT NULL,
    UNIQUE (link, cai, group_cai, stations));
INSERT OR IGNORE INTO scopes (link, cai, group_cai, stations)
    SELECT link, cai, iif(target LIKE 'tg:%', group_cai, 0), '' FROM texts WHERE status = 'queued';

CREATE TABLE deliveries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text_id INTEGER NOT NULL, scope_id INTEGER NOT NULL, target TEXT NOT NULL, urgency INTEGER NOT NULL,
    answer_port INTEGER NOT NULL, number_key INTEGER NOT NULL, is_part INTEGER NOT NULL DEFAULT 0,
    is_first INTEGER NOT NULL, rank INTEGER NOT NULL, due_ms INTEGER NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0, refusals INTEGER NOT NULL DEFAULT 0, silences INTEGER NOT NULL DEFAULT 0,
    tried_ms INTEGER, woken_ms INTEGER);
INSERT INTO deliveries (text_id, scope_id, target, urgency, answer_port, number_key, is_first, rank, due_ms,
        tries, tried_ms, woken_ms)
    SELECT id, scope_id, target, class, iif(ack_requested, iif(port, port, 4007), 0), queued_ms * 1000003 + id,
        row_number() OVER (PARTITION BY scope_id, target ORDER BY class DESC, id) = 1,
        urgency, coalesce(due_ms, queued_ms), tries, tried_ms, woken_ms
    FROM (SELECT texts.*, scopes.id AS scope_id, iif(service LIKE '%immediate', 2, service = 'priority') AS class
        FROM texts JOIN scopes ON scopes.link = texts.link AND scopes.cai = texts.cai
            AND scopes.group_cai = iif(target LIKE 'tg:%', texts.group_cai, 0)
        WHERE status = 'queued')
    ORDER BY id;

CREATE TABLE claims (
    delivery_id INTEGER PRIMARY KEY, text_id INTEGER NOT NULL, deliverer INTEGER NOT NULL,
    unsent INTEGER NOT NULL, until_ms INTEGER NOT NULL);
CREATE INDEX claimed ON claims (text_id);

DROP TRIGGER next_in_line;
DROP INDEX due;
DROP INDEX waiting;
ALTER TABLE texts DROP COLUMN urgency;
ALTER TABLE texts DROP COLUMN due_ms;
ALTER TABLE texts DROP COLUMN tried_ms;
ALTER TABLE texts DROP COLUMN woken_ms;
ALTER TABLE texts ADD COLUMN stations TEXT NOT NULL DEFAULT '';
ALTER TABLE texts ADD COLUMN retries INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN cancelled INTEGER NOT NULL DEFAULT 0;
ALTER TABLE texts ADD COLUMN boot INTEGER NOT NULL DEFAULT 0;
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

ALTER TABLE chores RENAME TO tasks;
ALTER TABLE tasks DROP COLUMN group_cai;
ALTER TABLE tasks ADD COLUMN boot INTEGER NOT NULL DEFAULT 0;
ALTER TABLE tasks ADD COLUMN fingerprint INTEGER;
ALTER TABLE tasks ADD COLUMN done INTEGER NOT NULL DEFAULT 0;
ALTER TABLE tasks ADD COLUMN deferral TEXT;
CREATE INDEX tasks_by_source ON tasks (source);
CREATE INDEX tasks_done ON tasks (received_ms) WHERE done;
