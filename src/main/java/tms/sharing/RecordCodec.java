package tms.sharing;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes a record as its components in order, and reads it back, so that a message between processes is written down
 * only once: as its record. A JSON mapper would do the same, and add a tenth of a second to each command.
 */
final class RecordCodec {
    /** A character may take three of the 65,535 bytes that a string has here. Nobody reads a longer message. */
    private static final int LONGEST_STRING = 20_000;

    private static final Map<Class<?>, Layout> LAYOUTS = new ConcurrentHashMap<>();

    private record Layout(RecordComponent[] components, Constructor<?> constructor) {}

    private final Instant now;
    private final boolean checksNulls;

    /**
     * Makes a codec for one message.
     *
     * @param now times travel as their distance from this, since each process has a steady clock of its own
     * @param checksNulls whether the bytes may be another user's. Reading annotations is too slow for a command's start.
     */
    RecordCodec(Instant now, boolean checksNulls) {
        this.now = now;
        this.checksNulls = checksNulls;
    }

    <T> byte[] encode(Class<T> type, T value) {
        var bytes = new ByteArrayOutputStream(128);
        try {
            write(new DataOutputStream(bytes), type, value);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return bytes.toByteArray();
    }

    <T> T decode(Class<T> type, byte[] bytes) throws IOException {
        try {
            return type.cast(read(new DataInputStream(new ByteArrayInputStream(bytes)), type));
        } catch (EOFException e) {
            throw new IOException("it is cut short", e);
        } catch (ReflectiveOperationException | RuntimeException e) {
            throw new IOException("it has a bad value (" + requireNonNullElse(e.getCause(), e) + ")", e);
        }
    }

    private void write(DataOutputStream out, Type type, Object value) throws IOException, ReflectiveOperationException {
        if (type instanceof ParameterizedType collection) {
            Collection<?> elements = (Collection<?>) value;
            out.writeInt(elements.size());
            for (Object element : elements) {
                write(out, collection.getActualTypeArguments()[0], element);
            }
        } else if (((Class<?>) type).isInterface()) {
            out.writeUTF(value.getClass().getName());
            write(out, value.getClass(), value);
        } else if (value instanceof Record) {
            for (RecordComponent component : layout(value.getClass()).components) {
                Object part = component.getAccessor().invoke(value);
                out.writeBoolean(part != null);
                if (part != null) {
                    write(out, component.getGenericType(), part);
                }
            }
        } else {
            writePlain(out, value);
        }
    }

    private Object read(DataInputStream in, Type type) throws IOException, ReflectiveOperationException {
        if (type instanceof ParameterizedType collection) {
            Collection<Object> elements =
                    collection.getRawType() == Set.class ? new LinkedHashSet<>() : new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                elements.add(read(in, collection.getActualTypeArguments()[0]));
            }
            return elements;
        }
        Class<?> declared = (Class<?>) type;
        if (declared.isInterface()) {
            // The class is not initialised unless it is of the declared kind, so a sender cannot have any other run.
            return read(
                    in,
                    Class.forName(in.readUTF(), false, declared.getClassLoader())
                            .asSubclass(declared));
        }
        return declared.isRecord() ? readRecord(in, layout(declared)) : readPlain(in, declared);
    }

    private Object readRecord(DataInputStream in, Layout layout) throws IOException, ReflectiveOperationException {
        @Nullable Object[] parts = new Object[layout.components.length];
        for (int i = 0; i < parts.length; i++) {
            RecordComponent component = layout.components[i];
            if (in.readBoolean()) {
                parts[i] = read(in, component.getGenericType());
            } else if (checksNulls && !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                throw new IOException("it lacks its " + component.getName());
            }
        }
        return layout.constructor.newInstance(parts);
    }

    private void writePlain(DataOutputStream out, Object value) throws IOException {
        if (value instanceof Integer number) {
            out.writeInt(number);
        } else if (value instanceof Long number) {
            out.writeLong(number);
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof String text) {
            out.writeUTF(text.substring(0, Math.min(text.length(), LONGEST_STRING)));
        } else if (value instanceof Enum<?> constant) {
            out.writeByte(constant.ordinal());
        } else if (value instanceof Duration duration) {
            out.writeLong(duration.toNanos());
        } else if (value instanceof Instant time) {
            out.writeLong(time.toEpochMilli() - now.toEpochMilli());
        } else {
            byte[] bytes = (byte[]) value;
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    private Object readPlain(DataInputStream in, Class<?> type) throws IOException {
        if (type == int.class || type == Integer.class) {
            return in.readInt();
        } else if (type == long.class) {
            return in.readLong();
        } else if (type == boolean.class) {
            return in.readBoolean();
        } else if (type == String.class) {
            return in.readUTF();
        } else if (type.isEnum()) {
            return type.getEnumConstants()[in.readUnsignedByte()];
        } else if (type == Duration.class) {
            return Duration.ofNanos(in.readLong());
        } else if (type == Instant.class) {
            return Instant.ofEpochMilli(now.toEpochMilli() + in.readLong());
        }
        return type.cast(in.readNBytes(in.readInt()));
    }

    private static Layout layout(Class<?> type) throws NoSuchMethodException {
        Layout layout = LAYOUTS.get(type);
        if (layout == null) {
            RecordComponent[] components = type.getRecordComponents();
            Class<?>[] types = new Class<?>[components.length];
            for (int i = 0; i < types.length; i++) {
                types[i] = components[i].getType();
            }
            layout = new Layout(components, type.getDeclaredConstructor(types));
            LAYOUTS.put(type, layout);
        }
        return layout;
    }
}
