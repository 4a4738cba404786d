package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/** The way in which one kind of sender writes its notifications. */
public interface Shape {
    /** Returns null if the document is not of this shape. */
    @Nullable
    Notification read(JsonNode document);
}
