package tms.terminal;

/** Something that is written as one JSON object. */
@FunctionalInterface
public interface JsonObject {
    void write(JsonLine row);
}
