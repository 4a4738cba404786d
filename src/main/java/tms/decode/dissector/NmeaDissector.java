package tms.decode.dissector;

import tms.decode.event.Event;
import tms.position.NmeaSentence;
import tms.position.Position;
import tms.position.UdtPosition;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** A position in NMEA's terms: AnyTone's sentence, or the packed form that TYT and Ailunce send as UDT. */
final class NmeaDissector implements Dissector {
    @Override
    public int probe(byte[] bytes, int at, int end) {
        return NmeaSentence.length(bytes, at, end);
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        NmeaSentence sentence = NmeaSentence.decode(frame.bytes(), out.fields());
        Position position = sentence.position();
        if (sentence.checksum() != NmeaSentence.Checksum.WRONG) {
            out.report(
                    frame.labelledIf(sentence.checksum() == NmeaSentence.Checksum.RIGHT), new Event.Located(position));
        } else if (frame.trust() == Trust.CHECKSUMMED) {
            out.report(
                    frame,
                    new Event.Located(position.warn("its own checksum is wrong; that of its packet vouches for it")));
        } else {
            out.report(frame, new Event.Failure("the NMEA sentence's checksum failed", null));
        }
    }

    static boolean hasRightChecksum(byte[] payload) {
        try {
            return NmeaSentence.decode(payload, Fields.NONE).checksum() == NmeaSentence.Checksum.RIGHT;
        } catch (MalformedException e) {
            return false;
        }
    }

    static Event.Body udt(byte[] data) {
        try {
            return UdtPosition.isEncrypted(data)
                    ? new Event.Other("encrypted data")
                    : new Event.Located(UdtPosition.decode(data));
        } catch (MalformedException e) {
            return Event.Failure.of(e);
        }
    }
}
