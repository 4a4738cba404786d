package tms.air;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;

/**
 * The block that says what the blocks after it are. All its formats start alike, and differ in bytes 8 and 9. The clauses
 * are those of ETSI TS 102 361-1.
 */
public record DataHeader(byte[] bytes) {
    // The data packet formats (9.3.17), each with its header's name and clause.
    static final int UDT = 0; // UDT_HEAD, 9.2.13
    static final int RESPONSE = 1; // C_RHEAD, 9.2.4
    static final int UNCONFIRMED = 2; // U_HEAD, 9.2.6
    static final int CONFIRMED = 3; // C_HEAD, 9.2.1
    static final int DEFINED_SHORT_DATA = 13; // DD_HEAD, 9.2.12
    static final int RAW_SHORT_DATA = 14; // R_HEAD, 9.2.11
    static final int PROPRIETARY = 15; // P_HEAD, 9.2.9

    // The service access points, which say what the data is.
    public static final int SAP_COMPRESSED = 3;
    public static final int SAP_IP = 4;
    static final int SAP_PROPRIETARY = 9;

    /** The standard has no such one. It stands in where a log does not tell the real one. */
    public static final int SAP_UNKNOWN = 15;

    // In every format.
    private static final BitField GROUP = new BitField(0, 1);
    private static final BitField RESPONSE_REQUESTED = new BitField(1, 1);
    static final BitField FORMAT = new BitField(4, 4);
    private static final BitField SAP = new BitField(8, 4);
    private static final BitField DESTINATION = new BitField(16, 24);
    private static final BitField SOURCE = new BitField(40, 24);

    // In confirmed and unconfirmed data. The last two count only in confirmed data.
    private static final BitField PAD_OCTET_COUNT_HIGH = new BitField(3, 1);
    private static final BitField PAD_OCTET_COUNT_LOW = new BitField(12, 4);
    private static final BitField FULL_MESSAGE_FLAG = new BitField(64, 1);
    private static final BitField BLOCKS_TO_FOLLOW = new BitField(65, 7);
    private static final BitField SEND_SEQUENCE_NUMBER = new BitField(73, 3);
    private static final BitField FRAGMENT_SEQUENCE_NUMBER = new BitField(76, 4);

    /** The bit of the fragment sequence number that marks the last fragment. */
    public static final int LAST_FRAGMENT = 8;

    // In a response (table 8.3), which also has the blocks to follow.
    private static final BitField RESPONSE_CLASS = new BitField(72, 2);
    private static final BitField RESPONSE_TYPE = new BitField(74, 3);
    private static final BitField RESPONSE_STATUS = new BitField(77, 3);

    // In short data.
    private static final BitField APPENDED_BLOCKS_HIGH = new BitField(2, 2);
    private static final BitField APPENDED_BLOCKS_LOW = new BitField(12, 4);
    private static final BitField DEFINED_DATA_FORMAT = new BitField(64, 6);
    private static final BitField BIT_PADDING = new BitField(72, 8);

    // In unified data transport.
    private static final BitField UDT_FORMAT = new BitField(12, 4);
    private static final BitField PAD_NIBBLE = new BitField(64, 5);
    private static final BitField UDT_APPENDED_BLOCKS = new BitField(70, 2);

    public DataHeader {
        if (bytes.length != Block.SIZE) {
            throw new IllegalArgumentException("a header has 12 bytes, not " + bytes.length);
        }
    }

    public static DataHeader unconfirmed(Call call, int sap, int padOctets, int blocks) {
        byte[] bytes = ofPacket(UNCONFIRMED, call, sap, padOctets, blocks);
        FULL_MESSAGE_FLAG.put(bytes, true);
        return sealed(bytes);
    }

    /** The full message flag is off in a selective retry. */
    public static DataHeader confirmed(
            Call call,
            int sap,
            int padOctets,
            int blocks,
            boolean isFullMessage,
            int sendSequenceNumber,
            int fragmentSequenceNumber) {
        byte[] bytes = ofPacket(CONFIRMED, call, sap, padOctets, blocks);
        RESPONSE_REQUESTED.put(bytes, true);
        FULL_MESSAGE_FLAG.put(bytes, isFullMessage);
        SEND_SEQUENCE_NUMBER.put(bytes, sendSequenceNumber);
        FRAGMENT_SEQUENCE_NUMBER.put(bytes, fragmentSequenceNumber);
        return sealed(bytes);
    }

    /** The response to this header's transmission. Type 1 is a plain ACK, or a NACK for a wrong CRC-32. */
    DataHeader response(Content.Verdict verdict, int blocks) {
        byte[] response = ofPacket(RESPONSE, call().reversed(), sap(), 0, blocks);
        RESPONSE_CLASS.put(response, verdict.ordinal());
        RESPONSE_TYPE.put(response, verdict == Content.Verdict.SELECTIVE ? 0 : 1);
        RESPONSE_STATUS.put(response, format() == CONFIRMED ? sendSequenceNumber() : 0);
        return sealed(response);
    }

    private static byte[] ofPacket(int format, Call call, int sap, int padOctets, int blocks) {
        byte[] bytes = new byte[Block.SIZE];
        GROUP.put(bytes, call.group());
        FORMAT.put(bytes, format);
        SAP.put(bytes, sap);
        PAD_OCTET_COUNT_HIGH.put(bytes, padOctets >> 4);
        PAD_OCTET_COUNT_LOW.put(bytes, padOctets);
        DESTINATION.put(bytes, call.destination());
        SOURCE.put(bytes, call.source());
        BLOCKS_TO_FOLLOW.put(bytes, blocks);
        return bytes;
    }

    /** The header with these first ten bytes, and a right CRC. */
    public static DataHeader sealed(byte[] fields) {
        return new DataHeader(Crc.seal(Arrays.copyOf(fields, Block.SIZE), Crc.HEADER_MASK));
    }

    public Block block() {
        return new Block(Block.Kind.HEADER, bytes, 0);
    }

    public Call call() {
        return new Call(SOURCE.of(bytes), DESTINATION.of(bytes), GROUP.isSet(bytes));
    }

    int format() {
        return FORMAT.of(bytes);
    }

    int sap() {
        return SAP.of(bytes);
    }

    boolean isKnown() {
        return format() <= CONFIRMED || isShortData();
    }

    private boolean isShortData() {
        return format() == DEFINED_SHORT_DATA || format() == RAW_SHORT_DATA;
    }

    boolean isResponseRequested() {
        return RESPONSE_REQUESTED.isSet(bytes);
    }

    /** Whether each block is a {@link ConfirmedBlock}. */
    boolean hasConfirmedBlocks() {
        return format() == CONFIRMED || (isShortData() && isResponseRequested());
    }

    /** Whether only the blocks that the receiver missed follow. The full message flag (9.3.20) says so. */
    boolean isRetry() {
        return format() == CONFIRMED && !FULL_MESSAGE_FLAG.isSet(bytes);
    }

    int blocks() {
        if (isShortData()) {
            return APPENDED_BLOCKS_HIGH.of(bytes) << 4 | APPENDED_BLOCKS_LOW.of(bytes);
        }
        return format() == UDT ? UDT_APPENDED_BLOCKS.of(bytes) + 1 : BLOCKS_TO_FOLLOW.of(bytes);
    }

    /** The padding between the data and its CRC, in bits. */
    int padBits() {
        return switch (format()) {
            case UNCONFIRMED, CONFIRMED -> 8 * (PAD_OCTET_COUNT_HIGH.of(bytes) << 4 | PAD_OCTET_COUNT_LOW.of(bytes));
            case DEFINED_SHORT_DATA, RAW_SHORT_DATA -> BIT_PADDING.of(bytes);
            case UDT -> 4 * PAD_NIBBLE.of(bytes);
            default -> 0;
        };
    }

    int padOctets() {
        return padBits() / 8;
    }

    /** Numbers the packets of a call, modulo 8. */
    int sendSequenceNumber() {
        return SEND_SEQUENCE_NUMBER.of(bytes);
    }

    /** 0 for the first, then 1 to 7 over and over. Unconfirmed headers may carry junk here, and count as whole. */
    int fragment() {
        return format() == CONFIRMED ? FRAGMENT_SEQUENCE_NUMBER.of(bytes) & ~LAST_FRAGMENT : 0;
    }

    boolean isLastFragment() {
        return format() != CONFIRMED || (FRAGMENT_SEQUENCE_NUMBER.of(bytes) & LAST_FRAGMENT) != 0;
    }

    /** A response's class; none for the one that is not defined. */
    Content.@Nullable Verdict verdict() {
        Content.Verdict[] classes = Content.Verdict.values();
        return RESPONSE_CLASS.of(bytes) < classes.length ? classes[RESPONSE_CLASS.of(bytes)] : null;
    }

    /** The character set of defined short data (table 9.50). */
    int definedDataFormat() {
        return DEFINED_DATA_FORMAT.of(bytes);
    }

    int udtFormat() {
        return UDT_FORMAT.of(bytes);
    }

    void explain(Fields fields, boolean intact) {
        String format = switch (format()) {
            case UDT -> "UDT";
            case RESPONSE -> "response";
            case UNCONFIRMED -> "unconfirmed data";
            case CONFIRMED -> isRetry() ? "confirmed data, selective retry" : "confirmed data";
            case DEFINED_SHORT_DATA -> "defined short data";
            case RAW_SHORT_DATA -> "raw short data";
            default -> "format " + format();
        };
        fields.add(
                "data header",
                part(0, 2),
                format + (call().group() ? ", group" : ", private") + ", SAP " + sap() + ", bytes of padding: "
                        + padOctets());
        fields.add("destination", part(2, 5), Integer.toString(call().destination()));
        fields.add("source", part(5, 8), Integer.toString(call().source()));
        fields.add(
                "length",
                part(8, 10),
                "blocks that follow: " + blocks()
                        + (format() == CONFIRMED
                                ? "; packet " + sendSequenceNumber() + ", fragment " + fragment()
                                : ""));
        fields.add("header CRC", part(10, 12), intact ? "right" : "wrong");
    }

    private byte[] part(int from, int to) {
        return Arrays.copyOfRange(bytes, from, to);
    }
}
