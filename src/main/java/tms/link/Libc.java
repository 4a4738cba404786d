package tms.link;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;

/** The C library's socket calls. Touch this class only once {@link NativeSocket#available} has said yes. */
final class Libc {
    static {
        Native.register(Libc.class, "c");
    }

    private Libc() {}

    static native int socket(int domain, int type, int protocol) throws LastErrorException;

    static native int bind(int fd, byte[] address, int size) throws LastErrorException;

    static native int setsockopt(int fd, int level, int name, int[] value, int size) throws LastErrorException;

    static native NativeLong sendto(int fd, byte[] data, NativeLong size, int flags, byte[] address, int addressSize)
            throws LastErrorException;

    static native NativeLong recvfrom(
            int fd, byte[] data, NativeLong size, int flags, byte[] address, int[] addressSize);

    static native NativeLong recvmsg(int fd, com.sun.jna.Pointer message, int flags);

    static native int poll(byte[] fds, NativeLong count, int millis);

    static native int close(int fd);
}
