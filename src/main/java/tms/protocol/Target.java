package tms.protocol;

import org.jspecify.annotations.Nullable;

/**
 * Whom a message is for.
 *
 * @param kind what the ID stands for
 * @param id a radio or talkgroup ID; for {@link Kind#ADDRESS}, the IPv4 address
 */
public record Target(Kind kind, int id) {
    public static final int MAX_ID = 0xFFFFFF;

    /** The kinds of target. */
    public enum Kind {
        RADIO(""),
        GROUP("tg:"),
        PC("pc:"),
        BLUETOOTH("bt:"),
        ADDRESS("");

        private final String prefix;

        Kind(String prefix) {
            this.prefix = prefix;
        }
    }

    public Target {
        if (kind != Kind.ADDRESS && (id < 1 || id > MAX_ID)) {
            throw outOfRange(Integer.toString(id));
        }
    }

    public static Target radio(int id) {
        return new Target(Kind.RADIO, id);
    }

    public static Target group(int id) {
        return new Target(Kind.GROUP, id);
    }

    /** Reads {@code 1234}, {@code tg:9}, {@code pc:1234}, {@code bt:1234} or a dotted address. */
    public static Target parse(String text) {
        if (text.indexOf('.') != text.lastIndexOf('.')) {
            return new Target(Kind.ADDRESS, Ipv4.parse(text));
        }
        Kind kind = Kind.RADIO;
        for (Kind candidate : Kind.values()) {
            if (!candidate.prefix.isEmpty() && text.regionMatches(true, 0, candidate.prefix, 0, 3)) {
                kind = candidate;
            }
        }
        long id = digits(text.substring(kind.prefix.length()).strip());
        if (id < 0) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a target; write 1234, tg:9, pc:1234, bt:1234 or an IPv4 address");
        }
        if (id < 1 || id > MAX_ID) {
            throw outOfRange(text);
        }
        return new Target(kind, (int) id);
    }

    /** The value of ASCII digits, capped above any ID; -1 for anything else. */
    static long digits(String text) {
        long value = text.isEmpty() ? -1 : 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < '0' || c > '9') {
                return -1;
            }
            value = Math.min(value * 10 + c - '0', Integer.MAX_VALUE);
        }
        return value;
    }

    private static IllegalArgumentException outOfRange(String text) {
        return new IllegalArgumentException("'" + text + "' is out of range; IDs run from 1 to " + MAX_ID);
    }

    public boolean isGroup() {
        return kind == Kind.GROUP || (kind == Kind.ADDRESS && Ipv4.isMulticast(id));
    }

    public boolean hasId() {
        return kind != Kind.ADDRESS;
    }

    // The generated equals and hashCode take tens of milliseconds to link, on every run.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Target that && kind == that.kind && id == that.id;
    }

    @Override
    public int hashCode() {
        return id * 31 + kind.prefix.hashCode();
    }

    /** The target as it is typed. */
    @Override
    public String toString() {
        return hasId() ? kind.prefix + id : Ipv4.format(id);
    }
}
