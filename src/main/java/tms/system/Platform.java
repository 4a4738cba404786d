package tms.system;

/** The operating system, as far as it matters. */
public enum Platform {
    LINUX,
    MACOS,
    WINDOWS;

    /** The other Unix systems descend from BSD, as macOS does, and share its tools. */
    public static Platform current() {
        String name = System.getProperty("os.name", "");
        if (name.startsWith("Linux")) {
            return LINUX;
        }
        if (name.startsWith("Windows")) {
            return WINDOWS;
        }
        return MACOS;
    }
}
