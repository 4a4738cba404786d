package tms.terminal;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/** Writes JSON Lines. What is unknown, as null, is left out. */
public final class JsonLine {

    private final OutputStream out;
    private final JsonBuffer line = new JsonBuffer();

    /** A capture has many events in one second, and formatting its date anew for each is slow. */
    private long lastSecond = Long.MIN_VALUE;

    private String lastSecondText = "";

    public JsonLine(OutputStream out) {
        this.out = out;
    }

    public void print(JsonObject object) {
        line.clear();
        writeObject(object);
        line.raw('\n');
        try {
            line.writeTo(out);
        } catch (IOException e) {
            throw new Terminal.OutputFailed(e);
        }
    }

    private void writeObject(JsonObject object) {
        line.raw('{');
        object.write(this);
        line.raw('}');
    }

    /**
     * The value is a string, a boolean, a whole or decimal number, a {@link JsonObject}, bytes to be written as hex, or
     * a list of those.
     */
    public JsonLine put(String key, @Nullable Object value) {
        if (value != null) {
            line.key(key);
            write(value);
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

    private void write(Object value) {
        if (value instanceof String text) {
            line.string(text);
        } else if (value instanceof Boolean flag) {
            line.raw(flag.toString());
        } else if (value instanceof BigDecimal decimal) {
            line.raw(decimal.toPlainString());
        } else if (value instanceof Number number) {
            line.raw(Long.toString(number.longValue()));
        } else if (value instanceof byte[] bytes) {
            line.hex(bytes);
        } else if (value instanceof JsonObject object) {
            writeObject(object);
        } else {
            line.raw('[');
            for (Object element : (List<?>) value) {
                line.separate();
                write(element);
            }
            line.raw(']');
        }
    }
}
