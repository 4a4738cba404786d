package tms.protocol;

/** IPv4 addresses as big-endian {@code int}s. */
public final class Ipv4 {
    private Ipv4() {}

    /** Reads dotted decimal. Leading zeros do not mean octal: radio manuals write {@code 12.00.04.210}. */
    public static int parse(String text) {
        String[] parts = text.split("\\.", -1);
        int address = 0;
        for (String part : parts) {
            long value = Target.digits(part);
            if (parts.length != 4 || value < 0 || value > 255) {
                throw new IllegalArgumentException("'" + text + "' is not an IPv4 address such as 12.0.4.210");
            }
            address = address << 8 | (int) value;
        }
        return address;
    }

    public static String format(int address) {
        return (address >>> 24) + "." + (address >> 16 & 255) + "." + (address >> 8 & 255) + "." + (address & 255);
    }

    public static boolean isLoopback(int address) {
        return address >>> 24 == 127;
    }

    public static boolean isMulticast(int address) {
        return address >>> 28 == 14;
    }

    /** The Internet checksum of a range, on top of a running sum. It is 0 over a range with a right checksum. */
    public static int checksum(byte[] bytes, int from, int to, int start) {
        long sum = start;
        for (int i = from; i < to; i += 2) {
            sum += (bytes[i] & 255) << 8 | (i + 1 < to ? bytes[i + 1] & 255 : 0);
        }
        while (sum > 0xFFFF) {
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return (int) sum ^ 0xFFFF;
    }

    /** Whether a header without options starts at a place, and has a right checksum. */
    public static boolean hasRightHeader(byte[] bytes, int at, int end) {
        return end - at >= 20 && bytes[at] == 0x45 && checksum(bytes, at, at + 20, 0) == 0;
    }
}
