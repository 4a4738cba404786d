package tms.protocol;

/** Is told each field as a reader meets it, to explain a format. */
@FunctionalInterface
public interface Fields {
    /** For readers that nobody watches. */
    Fields NONE = new Fields() {
        @Override
        public void add(String name, byte[] bytes, String meaning) {}

        @Override
        public boolean wanted() {
            return false;
        }
    };

    void add(String name, byte[] bytes, String meaning);

    /** Whether anyone reads the labels. If not, a decoder need not word them. */
    default boolean wanted() {
        return true;
    }
}
