package tms.terminal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.strings.SafeText;

/** Writes JSON Lines. What is unknown, as null, is left out. */
public final class JsonLine {

    private static final byte[] DIGITS = "0123456789abcdef".getBytes(US_ASCII);

    private final JsonGenerator json;

    /** A key is quoted and encoded once. The keys are this program's own, and so are few. */
    private final Map<String, SerializedString> keys = new HashMap<>();

    /** A capture has many events in one second, and formatting its date anew for each is slow. */
    private long lastSecond = Long.MIN_VALUE;

    private String lastSecondText = "";

    public JsonLine(OutputStream out) {
        try {
            json = new JsonFactory().createGenerator(out);
        } catch (IOException e) {
            throw new Terminal.OutputFailed(e);
        }
        json.disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
        json.setRootValueSeparator(null);
        json.setCharacterEscapes(new TerminalEscapes());
    }

    /** JSON itself lets the controls above 31 through, and terminals obey some of them. */
    private static final class TerminalEscapes extends CharacterEscapes {
        private static final int DELETE = 0x7F;

        @Override
        public int[] getEscapeCodesForAscii() {
            int[] codes = standardAsciiEscapesForJSON();
            codes[DELETE] = ESCAPE_STANDARD;
            return codes;
        }

        @Override
        public @Nullable SerializableString getEscapeSequence(int c) {
            return SafeText.isUnsafe(c)
                    ? new SerializedString("\\u" + HexFormat.of().toHexDigits((char) c))
                    : null;
        }
    }

    public void print(JsonObject object) {
        print(List.of(object));
    }

    public void print(List<? extends JsonObject> objects) {
        try {
            for (JsonObject object : objects) {
                writeObject(object);
                json.writeRaw('\n');
            }
            json.flush();
        } catch (IOException e) {
            throw new Terminal.OutputFailed(e);
        }
    }

    private SerializedString key(String name) {
        SerializedString key = keys.get(name);
        if (key == null) {
            key = new SerializedString(name);
            keys.put(name, key);
        }
        return key;
    }

    /**
     * The value is a string, a boolean, a whole or decimal number, a {@link JsonObject}, bytes to be written as hex, or
     * a list of those.
     */
    public JsonLine put(String key, @Nullable Object value) {
        if (value != null) {
            try {
                json.writeFieldName(key(key));
                write(value);
            } catch (IOException e) {
                throw new Terminal.OutputFailed(e);
            }
        }
        return this;
    }

    /** Leaves an empty string out. */
    public JsonLine putText(String key, String value) {
        return put(key, value.isEmpty() ? null : value);
    }

    /** Leaves a 0 out. */
    public JsonLine putNonZero(String key, long value) {
        return value == 0 ? this : put(key, value);
    }

    /** Leaves an address of 0 out. */
    public JsonLine putAddress(String key, int address) {
        return address == 0 ? this : put(key, Ipv4.format(address));
    }

    /** Leaves out a target that is only an IP address. */
    public JsonLine putId(String key, Target target) {
        return target.hasId() ? put(key, target.id()) : this;
    }

    /** A party by its ID and its name, or else by its address. */
    public void putParty(String key, @Nullable Target party, Contacts contacts) {
        if (party != null && party.hasId()) {
            put(key, party.id());
            String name = contacts.name(party);
            if (name != null) {
                put(key + "_name", name);
            }
        } else if (party != null) {
            put(key + "_ip", party.toString());
        }
    }

    /** A log's local time is written with its seconds, which toString would leave out when they are 0. */
    public JsonLine putTime(String key, @Nullable Temporal time) {
        if (time instanceof LocalDateTime local) {
            return put(key, local.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME));
        }
        if (time instanceof Instant instant) {
            return put(key, format(instant));
        }
        return time == null ? this : put(key, time.toString());
    }

    /** As {@link Instant#toString}, with three, six or nine decimals or none. */
    private String format(Instant time) {
        if (time.getEpochSecond() != lastSecond) {
            lastSecond = time.getEpochSecond();
            lastSecondText = Instant.ofEpochSecond(lastSecond).toString().replace("Z", "");
        }
        var text = new StringBuilder(32).append(lastSecondText).append(1_000_000_000 + time.getNano());
        text.setCharAt(lastSecondText.length(), '.');
        for (int rest = time.getNano(), groups = 3; groups > 0 && rest % 1000 == 0; rest /= 1000, groups--) {
            text.setLength(text.length() - (groups == 1 ? 4 : 3));
        }
        return text.append('Z').toString();
    }

    private void write(Object value) throws IOException {
        if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (value instanceof BigDecimal decimal) {
            json.writeNumber(decimal.toPlainString());
        } else if (value instanceof Number number) {
            json.writeNumber(number.longValue());
        } else if (value instanceof byte[] bytes) {
            writeHex(bytes);
        } else if (value instanceof JsonObject object) {
            writeObject(object);
        } else {
            json.writeStartArray();
            for (Object element : (List<?>) value) {
                write(element);
            }
            json.writeEndArray();
        }
    }

    /** Straight to bytes, since hex is half of what {@code decode} prints. */
    private void writeHex(byte[] bytes) throws IOException {
        byte[] digits = new byte[2 * bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            digits[2 * i] = DIGITS[bytes[i] >> 4 & 15];
            digits[2 * i + 1] = DIGITS[bytes[i] & 15];
        }
        json.writeRawUTF8String(digits, 0, digits.length);
    }

    private void writeObject(JsonObject object) throws IOException {
        json.writeStartObject();
        object.write(this);
        json.writeEndObject();
    }
}
