package tms.terminal;

/** How a verdict is set off in plain output. */
public enum Palette {
    NONE,
    ANSI;

    public String paint(String text, boolean good) {
        if (this == NONE) {
            return text;
        }
        return (good ? "\u001B[32m" : "\u001B[31m") + text + "\u001B[0m";
    }
}
