package tms.system;

/** The version of tms. */
public final class Version {
    private Version() {}

    /** A jar has it in its manifest, and a self-contained runtime in its module. */
    public static String current() {
        Module module = Version.class.getModule();
        String version;
        if (module.isNamed()) {
            version = module.getDescriptor().rawVersion().orElse(null);
        } else {
            version = Version.class.getPackage().getImplementationVersion();
        }
        return version == null ? "(not packaged)" : version;
    }
}
