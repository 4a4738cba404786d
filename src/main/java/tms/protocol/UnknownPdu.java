package tms.protocol;

/** A well-formed PDU of a type that is not known here. Receivers ignore it. */
public record UnknownPdu(byte[] bytes) implements Pdu {
    @Override
    public byte[] encode() {
        return bytes.clone();
    }
}
