package tms.protocol;

/** A request for a position, or its answer, on port 4001. Its tokens are not read here. */
public record LrrpPdu(byte[] bytes) implements Pdu {
    @Override
    public byte[] encode() {
        return bytes.clone();
    }
}
