package tms.terminal;

import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints results on standard output, a line each. */
public final class Printer {
    /** The forms of output. */
    public enum Form {
        PLAIN,
        JSON,
        HEX
    }

    private final Terminal terminal;
    private final Form form;
    private final @Nullable JsonLine json;
    private Terminal.@Nullable OutputFailed failure;
    private @Nullable TableLayout table;
    private boolean hasListed;

    public Printer(Terminal terminal, Form form) {
        this.terminal = terminal;
        this.form = form;
        json = form == Form.JSON ? new JsonLine(terminal.stream()) : null;
    }

    public Form form() {
        return form;
    }

    /** Prints at once. When this returns, the line has been written. */
    public synchronized void print(Result result) {
        buffer(result);
        terminal.flush();
    }

    public void report(Result result) {
        report(List.of(result));
    }

    /**
     * Prints at once. A full disk is no reason to stop sending, so then results go to standard error, until
     * {@link #finish}.
     */
    public void report(List<Result> results) {
        try {
            if (failure == null) {
                for (Result result : results) {
                    buffer(result);
                }
                terminal.flush();
                return;
            }
        } catch (Terminal.OutputFailed e) {
            if (terminal.isClosedPipe(e)) {
                throw e;
            }
            failure = e;
            terminal.warn(e.getMessage() + "; sending goes on, and the results follow here");
        }
        for (Result result : results) {
            terminal.note(result);
        }
    }

    /** Throws if a result could not be printed. */
    public void finish() {
        if (failure != null) {
            throw failure;
        }
    }

    /** Prints by the terminal's next flush. In hex, a result with no payload goes to standard error. */
    public void buffer(Result result) {

        if (json != null) {
            json.print(result);
            return;
        }
        if (form == Form.PLAIN) {
            terminal.write(result.plain(terminal.palette()) + "\n");
            return;
        }
        byte[] payload = result.payload();
        if (payload == null) {
            terminal.note(result);
        } else {
            terminal.write(HexFormat.of().formatHex(payload) + "\n");
        }
    }

    void buffer(List<Result> results) {
        if (json != null) {
            json.print(results);
        } else {
            results.forEach(this::buffer);
        }
    }

    /** Prints a row of a listing, by {@link #endList} at the latest. */
    public void list(TableRow row) {
        hasListed = true;
        if (form != Form.PLAIN) {
            buffer(row);
            return;
        }
        if (table == null) {
            table = new TableLayout(terminal);
        }
        table.add(row);
    }

    /** To a person, a listing with no rows looks like a command that has done nothing, so a terminal gets the message. */
    public void endList(String ifEmpty) {
        if (table != null) {
            table.flush();
        }
        terminal.flush();
        if (!hasListed && terminal.showsResults()) {
            terminal.note(ifEmpty);
        }
    }
}
