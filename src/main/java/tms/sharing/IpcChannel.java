package tms.sharing;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Carries memos over a Unix socket, or over two pipes within a process, without ever blocking. */
final class IpcChannel implements Closeable {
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

    <R extends SelectableChannel & ReadableByteChannel, W extends SelectableChannel & WritableByteChannel> IpcChannel(
            R source, W sink, Selector selector) throws IOException {
        this.source = source;
        this.sink = sink;
        writeKey = sink.configureBlocking(false).register(selector, 0);
        readKey = source.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    /** Queues a memo until the next flush. */
    void send(IpcMessage message) {
        byte[] bytes = IpcEncoder.encode(message);
        ByteBuffer last = out.peekLast();
        int size = 4 + bytes.length;
        if (last == null || last.capacity() - last.limit() < size) {
            last = ByteBuffer.allocate(Math.max(size, 4096)).limit(0);
            out.addLast(last);
        }
        int at = last.limit();
        last.limit(at + size).putInt(at, bytes.length).put(at + 4, bytes);
        backlog += size;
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

    /** The next memo, if a whole one has come. */
    @Nullable
    IpcMessage receive() {
        try {
            while (!ended && (in.remaining() < 4 || in.remaining() - 4 < in.getInt(in.position()))) {
                int count = source.read(in.compact());
                in.flip();
                ended = count < 0 || (count == 0 && in.remaining() == BUFFER_SIZE);
                if (count <= 0) {
                    return null;
                }
            }
            if (!ended) {
                byte[] bytes = new byte[Math.max(0, in.getInt())];
                in.get(bytes);
                return IpcDecoder.decode(bytes);
            }
        } catch (IOException e) {
            ended = true;
        }
        return null;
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
