package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.WritableByteChannel;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Carries messages over a Unix socket, or over two pipes within a process, without ever blocking. */
final class IpcChannel implements Closeable {
    /** Each message starts with this, since a listener may outlive an upgrade. */
    static final byte VERSION = 5;

    /** The other side is of another version, so asking again is of no use. */
    static final class OtherVersionException extends IOException {
        OtherVersionException() {
            super("it is another version of tms; restart the older one");
        }
    }

    /** Holds the largest datagram with room to spare. */
    private static final int BUFFER_SIZE = 80 << 10;

    private final ReadableByteChannel source;
    private final WritableByteChannel sink;
    private final SelectionKey readKey;
    private final SelectionKey writeKey;
    private final ByteBuffer in = ByteBuffer.allocate(BUFFER_SIZE).flip();
    private final Deque<ByteBuffer> out = new ArrayDeque<>();
    private long backlog;
    private boolean ended;
    private final InstantSource clock;
    private boolean checksNulls;

    <R extends SelectableChannel & ReadableByteChannel, W extends SelectableChannel & WritableByteChannel> IpcChannel(
            R source, W sink, Selector selector, InstantSource clock) throws IOException {
        this.clock = clock;
        this.source = source;
        this.sink = sink;
        writeKey = sink.configureBlocking(false).register(selector, 0);
        readKey = source.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    /** Has each message checked in full, since another user's process may write anything. */
    IpcChannel distrusted() {
        checksNulls = true;
        return this;
    }

    /** A message as it travels: its size, the version, and its record. */
    static byte[] frame(IpcMessage message, Instant now) {
        byte[] body = new RecordCodec(now, false).encode(IpcMessage.class, message);
        return ByteBuffer.allocate(5 + body.length)
                .putInt(1 + body.length)
                .put(VERSION)
                .put(body)
                .array();
    }

    /** Queues a message until the next flush. */
    void send(IpcMessage message) {
        byte[] frame = frame(message, clock.instant());
        ByteBuffer last = out.peekLast();
        if (last == null || last.capacity() - last.limit() < frame.length) {
            last = ByteBuffer.allocate(Math.max(frame.length, 4096)).limit(0);
            out.addLast(last);
        }
        int at = last.limit();
        last.limit(at + frame.length).put(at, frame);
        backlog += frame.length;
    }

    /** Writes what fits, and has the selector watch for room if more is left. */
    void flush() {
        try {
            for (ByteBuffer next = out.peekFirst(); next != null; next = out.peekFirst()) {
                backlog -= sink.write(next);
                if (next.hasRemaining()) {
                    break;
                }
                out.removeFirst();
            }
        } catch (IOException e) {
            // The other side has gone. What it said before that is still to be read.
            out.clear();
            backlog = 0;
        }
        int reading = writeKey == readKey ? SelectionKey.OP_READ : 0;
        writeKey.interestOps(out.isEmpty() ? reading : reading | SelectionKey.OP_WRITE);
    }

    /** The bytes that are queued and not yet written. */
    long backlog() {
        return backlog;
    }

    /**
     * The next message, if a whole one has come.
     *
     * @throws IOException if it cannot be read, after which the channel counts as ended
     */
    @Nullable
    IpcMessage receive() throws IOException {
        try {
            while (!ended && !hasWholeMessage()) {
                if (!readMore()) {
                    return null;
                }
            }
            if (ended) {
                return null;
            }
            byte[] bytes = new byte[in.getInt() - 1];
            if (in.get() != VERSION) {
                throw new OtherVersionException();
            }
            in.get(bytes);
            return new RecordCodec(clock.instant(), checksNulls).decode(IpcMessage.class, bytes);
        } catch (IOException e) {
            ended = true;
            throw e;
        }
    }

    private boolean hasWholeMessage() throws IOException {
        if (in.remaining() < 4) {
            return false;
        }
        int size = in.getInt(in.position());
        if (size < 1 || size > BUFFER_SIZE - 4) {
            throw new IOException("it claims to have " + Integer.toUnsignedString(size) + " bytes");
        }
        return in.remaining() - 4 >= size;
    }

    /** Returns whether anything came. */
    private boolean readMore() {
        int count;
        try {
            count = source.read(in.compact());
        } catch (IOException e) {
            count = -1; // a process that is killed resets the connection
        }
        in.flip();
        ended = count < 0;
        return count > 0;
    }

    /** Whether the other side has gone, and all that it said has been received. */
    boolean ended() {
        return ended;
    }

    @Override
    public void close() throws IOException {
        source.close();
        sink.close();
    }
}
