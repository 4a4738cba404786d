package tms.health;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.message.Format;

/** The texts of {@code doctor --radio}. Each begins with a letter, by which the user says whether it appeared. */
enum Probe {
    MOTOROLA('A', "Motorola format"),
    DMR_STANDARD('B', "DMR Standard"),
    DMR_STANDARD_BE('C', "DMR Standard, big-endian"),
    REPEATED_NUMBER('D', "repeated number"),
    LONG_TEXT('E', "140 characters"),
    QUESTION('F', "Reply F"),
    OTHER_PORT('G', "other source port"),
    TALKGROUP('H', "talkgroup");

    private static final int LONG_TEXT_LENGTH = 140;

    private final char letter;
    private final String subject;

    Probe(char letter, String subject) {
        this.letter = letter;
        this.subject = subject;
    }

    static Probe of(Format format) {
        return valueOf(format.name());
    }

    char letter() {
        return letter;
    }

    String text() {
        String text = letter + ": tms test. " + subject;
        if (this != LONG_TEXT) {
            return text;
        }
        String end = " END";
        return (text + " 0123456789".repeat(12)).substring(0, LONG_TEXT_LENGTH - end.length()) + end;
    }

    /** The probes whose letters a user has typed, or null if those are no such letters. */
    public static @Nullable Set<Probe> parse(String typed) {
        String letters = typed.toUpperCase(Locale.ROOT).replaceAll("\\bAND\\b|[\\s,.;+]", "");
        if (!letters.matches("[A-H]+|NONE|-")) {
            return null;
        }
        Set<Probe> seen = EnumSet.noneOf(Probe.class);
        for (Probe probe : values()) {
            if (!letters.equals("NONE") && letters.indexOf(probe.letter) >= 0) {
                seen.add(probe);
            }
        }
        return seen;
    }
}
