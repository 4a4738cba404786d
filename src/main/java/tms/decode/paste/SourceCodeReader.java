package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Frame;
import tms.decode.dissector.LayerDecoder;
import tms.decode.event.Event;
import tms.decode.line.LogLine;

/**
 * Finds bytes as source code writes them. It joins the literals that {@code +} links, that one array holds, or that C
 * continues on the next line.
 */
final class SourceCodeReader {
    /** What may stand before a literal that is all there is on its line. */
    private static final Pattern OPENING = Pattern.compile("(?:bytearray\\(|bytes\\()?[\\[{(]?\\s*+");

    private static final int MIN_STRING = 3;

    private final LayerDecoder layers;
    private final LineJoiner joiner;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private Event.Origin origin = Event.Origin.UNKNOWN;
    private boolean alone;

    /** Whether the joiner may be holding some of these bytes. */
    private boolean joining;

    /** Whether a bracket is open. */
    private boolean open;

    /** What stands after the latest literal, up to the end of its line, while the next may yet be linked to it. */
    private @Nullable String link;

    /**
     * Whether the latest literal is a string of C that ends its line, so that one which starts the next continues it.
     */
    private boolean continued;

    SourceCodeReader(LayerDecoder layers, LineJoiner joiner) {
        this.layers = layers;
        this.joiner = joiner;
    }

    /** Returns whether the line held a literal, or part of one. */
    boolean read(LogLine line) {
        String code = LogLine.withoutComments(line.text()).strip();
        if (code.isEmpty()) {
            return open;
        }
        List<Literals.Literal> literals = Literals.quoted(line.text());
        if (literals.isEmpty() && code.indexOf('[') >= 0) {
            literals = Literals.slices(line.text());
        }
        boolean linked = (link != null && (open || link.endsWith("+") || code.startsWith("+")))
                || (continued && code.startsWith("\""))
                || code.endsWith("+")
                || (literals.size() > 1 && code.contains("+"));
        if (!literals.isEmpty()
                && (linked || literals.stream().anyMatch(literal -> literal.bytes().length >= MIN_STRING))) {
            strings(line, literals);
            return true;
        }
        return array(line, code);
    }

    private void strings(LogLine line, List<Literals.Literal> literals) {
        String text = line.text();
        int at = 0;
        for (Literals.Literal literal : literals) {
            String before = text.substring(at, literal.from());
            String between = null;
            if (link != null) {
                between = (link + before).strip();
            }
            boolean listed = open && ",".equals(between);
            // Python and C join strings that merely follow each other, as + does.
            if (listed) {
                emitLiteral(); // each may be a frame of its own, so the joiner decides
            } else if (between == null
                    || !(between.equals("+")
                            || (between.isEmpty() && (at > 0 || open || continuesString(text, literal))))) {
                boolean opened = open && link == null;
                close();
                open = opened
                        || before.strip().endsWith("[")
                        || before.strip().endsWith("{")
                        || before.strip().endsWith("(");
                alone = at == 0
                        && !opened
                        && literals.size() == 1
                        && OPENING.matcher(before).matches()
                        && text.substring(literal.to()).matches("[\\])};,]*+");
            }
            add(literal.bytes(), line);
            link = "";
            at = literal.to();
        }
        String rest = LogLine.withoutComments(text.substring(at)).strip();
        if (rest.equals("\\")) { // a macro's line goes on
            rest = "";
        }
        continued =
                rest.isEmpty() && text.charAt(literals.get(literals.size() - 1).from()) == '"';
        link = rest;
        if (!rest.equals("+")
                && !(open && rest.equals(","))
                && !(rest.isEmpty() && (open || joiner.isUnfinished(bytes.toByteArray())))) {
            close();
        }
    }

    /** A list of frames has quotes too, so a string that is a frame of its own continues nothing. */
    private boolean continuesString(String line, Literals.Literal literal) {
        return continued && line.startsWith("\"") && joiner.isUnfinishedPart(bytes.toByteArray(), literal.bytes());
    }

    private boolean array(LogLine line, String code) {
        boolean inside = (open || ",".equals(link)) && !"+".equals(link);
        byte[] elements = null;
        if (inside || code.indexOf(',') >= 0) {
            elements = Literals.elements(code, inside);
        }
        int opening = Math.max(code.lastIndexOf('{'), code.lastIndexOf('['));
        int closing = Math.max(code.lastIndexOf('}'), code.lastIndexOf(']'));
        boolean listing = elements != null && code.endsWith(",");
        if (elements != null && (opening >= 0 || !(inside || joining))) {
            close();
            alone = opening <= 0;
        }
        if (elements != null) {
            add(elements, line);
        }
        boolean stillOpen;
        if (opening > closing) {
            stillOpen = listing || opening == code.length() - 1;
        } else {
            stillOpen = open && listing && closing < 0;
        }
        if (!stillOpen || elements == null) {
            emitLiteral();
            if (opening >= 0 || closing >= 0) { // a bare list of numbers may be wrapped like any hex
                close();
            }
            if (elements == null) {
                alone = code.length() == 1;
            }
        }
        open = stillOpen || code.endsWith("(");
        link = listing ? "," : null;
        return elements != null;
    }

    private void add(byte[] more, LogLine line) {
        if (!joining && bytes.size() == 0) {
            joiner.flush();
        }
        if (bytes.size() == 0) {
            origin = line.origin();
        }
        bytes.writeBytes(more);
        if (bytes.size() > Frame.LIMIT) {
            emitLiteral();
        }
    }

    private void emitLiteral() {
        if (bytes.size() > 0) {
            byte[] literal = bytes.toByteArray();
            bytes.reset();
            joining = true;
            if (!alone) {
                layers.sawWords();
            }
            Frame.Surroundings surroundings = Frame.Surroundings.ENCLOSED;
            if (!alone) {
                surroundings = Frame.Surroundings.AMONG_WORDS;
            } else if (literal.length > 4 && literal[0] == 0) {
                surroundings = Frame.Surroundings.ALONE;
            }
            joiner.add(new Frame(literal, origin, surroundings));
        }
    }

    boolean isCollecting() {
        return bytes.size() > 0;
    }

    /** Ends the literal that is being collected, so that nothing more is joined to it. */
    void close() {
        emitLiteral();
        if (joining) {
            joiner.flush();
        }
        joining = false;
        open = false;
        link = null;
        continued = false;
    }
}
