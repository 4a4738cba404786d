package tms.decode.dissector;

/**
 * A link's packet around a burst, a block or a text. It may come bare, or in a UDP datagram on any port. To add one,
 * implement this and add a row to {@link DissectorTable}.
 */
interface Wrapper extends Dissector {
    /** Whether bytes are a packet of its link that carries nothing, such as a keep-alive. It is asked last. */
    default boolean carriesNoData(byte[] bytes) {
        return false;
    }

    @Override
    default boolean isEnvelope() {
        return true;
    }
}
