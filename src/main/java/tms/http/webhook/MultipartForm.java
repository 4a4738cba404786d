package tms.http.webhook;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import tms.sender.Excerpt;
import tms.strings.BadInputException;

/** A form as {@code curl -F} sends it, and as cameras send an event beside its picture. */
final class MultipartForm {
    private static final Pattern NAME = Pattern.compile("(?i)[; ]name=\"?([^\";]*+)");
    private static final String READABLE_TYPE = "text/.*|.*[/+](?:json|xml)";

    /** A form nests not at all, so this also bounds the depth. */
    private static final MimeConfig LIMITS =
            MimeConfig.copy(MimeConfig.PERMISSIVE).setMaxPartCount(50).build();

    private MultipartForm() {}

    /** The parts that hold text, by their names in lower case. */
    static Map<String, String> fields(byte[] body, String contentType, Charset undeclared) {
        var tokens = new MimeTokenStream(LIMITS);
        tokens.setRecursionMode(RecursionMode.M_NO_RECURSE);
        tokens.parseHeadless(new ByteArrayInputStream(body), contentType);
        try {
            return read(tokens, undeclared);
        } catch (IOException | MimeException e) {
            throw new BadInputException("the multipart body cannot be read: " + e.getMessage());
        }
    }

    private static Map<String, String> read(MimeTokenStream tokens, Charset undeclared)
            throws IOException, MimeException {
        Map<String, String> fields = new LinkedHashMap<>();
        String name = "";

        for (EntityState state = tokens.getState(); state != EntityState.T_END_OF_STREAM; state = tokens.next()) {

            if (state == EntityState.T_FIELD && tokens.getField().getName().equalsIgnoreCase("Content-Disposition")) {
                Matcher named = NAME.matcher(tokens.getField().getBody());
                name = named.find() ? named.group(1).toLowerCase(Locale.ROOT) : "";
            }
            if (state == EntityState.T_BODY
                    && tokens.getBodyDescriptor().getMimeType().matches(READABLE_TYPE)) {
                String declared = "charset=" + tokens.getBodyDescriptor().getCharset();
                byte[] value = Excerpt.of(tokens.getDecodedInputStream());
                fields.putIfAbsent(name, Excerpt.decode(value, declared, undeclared));
            }
        }
        return fields;
    }
}
