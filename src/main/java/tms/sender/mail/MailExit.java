package tms.sender.mail;

import tms.terminal.Exit;

/**
 * The exit codes of {@code tms mail}, from sysexits.h. A mail server keeps a mail only after 75, and bounces it after
 * any other.
 */
public final class MailExit {
    public static final int USAGE = 64;
    public static final int BAD_MAIL = 65;
    public static final int UNKNOWN_TARGET = 67;
    public static final int TRY_AGAIN = 75;

    private MailExit() {}

    /** Translates the two codes that {@code Main} gives to any command's exception. */
    public static int of(int code) {
        return switch (code) {
            case Exit.USAGE -> USAGE;
            case Exit.FAULT -> TRY_AGAIN;
            default -> code;
        };
    }
}
