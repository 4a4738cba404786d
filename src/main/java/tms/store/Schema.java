package tms.store;

import java.util.List;

/** The tables, as the steps that lead from each version to the next. docs/store.md describes them. */
public final class Schema {
    /** Step n makes version n + 1. A step that has been released is never changed: add another. */
    static final List<String> STEPS = List.of(Schema.VERSION_1, Schema.VERSION_2, Schema.VERSION_3, Schema.VERSION_4);

    private static final String VERSION_1 = """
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
            """;

    private static final String VERSION_2 = """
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
            """;

    private static final String VERSION_3 = """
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
            """;

    private static final String VERSION_4 = """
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
            """;

    private Schema() {}
}
