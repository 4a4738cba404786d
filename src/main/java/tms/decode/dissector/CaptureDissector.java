package tms.decode.dissector;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.decode.capture.PacketSink;
import tms.decode.capture.Pcap;
import tms.decode.event.EmptyCause;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.MalformedException;

/** A whole capture file. It comes as a stream, or as one frame if it was pasted in hex or base64. */
public final class CaptureDissector implements Dissector {
    /** Nothing tells its size, so it takes all that follows. */
    @Override
    public int probe(byte[] bytes, int at, int end) {
        return Pcap.hasHeaderAt(bytes, at, end) ? Frame.LIMIT : 0;
    }

    @Override
    public void dissect(Frame frame, Dissection out) {
        try {
            read(new ByteArrayInputStream(frame.bytes()), out);
        } catch (IOException e) {
            out.fail(frame.origin(), String.valueOf(e.getMessage()));
        }
    }

    public static void read(InputStream in, Dissection out) throws IOException {
        out.evidence().sawRadioData();
        out.statistics().suspect(EmptyCause.NO_PACKETS);
        try {
            Pcap.read(in, new Packets(out));
        } catch (MalformedException e) {
            out.fail(Event.Origin.UNKNOWN, e.reason());
        }
    }

    private record Packets(Dissection out) implements PacketSink {
        /** A packet that is not even IPv4 is other traffic. */
        @Override
        public void packet(byte[] ipv4, @Nullable Instant time) {
            try {
                IpDissector.read(
                        new Frame(
                                ipv4,
                                Surroundings.ENCLOSED,
                                new Event.Origin(0, time),
                                Event.Parties.UNKNOWN,
                                Trust.LABELLED,
                                Frame.UNIQUE),
                        out);
            } catch (MalformedException e) {
                out.fields().add("packet", ipv4, e.getMessage());
                out.passOver(InputStatistics.UNRELATED);
            }
        }

        @Override
        public void passOver(String kind) {
            out.passOver(kind);
        }
    }
}
