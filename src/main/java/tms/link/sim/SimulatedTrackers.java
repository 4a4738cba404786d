package tms.link.sim;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Via;
import tms.position.FixDetails;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.position.Point;
import tms.protocol.Target;

/**
 * Simulated radios as far as positions go. Each stands still, a little way from the Eiffel Tower, and accepts any
 * request.
 */
final class SimulatedTrackers {
    private static final Point CENTRE = new Point(48.85837, 2.29448);
    private static final double DEGREES_APART = 0.0001;

    private SimulatedTrackers() {}

    /** Returns null if the radio gives no answer. */
    static Arrival.@Nullable Datagram answer(int radio, byte[] payload) {
        Lrrp request = Lrrp.decodeOrNull(payload);
        Lrrp.Type type = request == null ? null : request.type().answer();
        if (request == null || type == null) {
            return null;
        }
        if (type.isReport()) {
            return report(radio, type, request.id());
        }
        return new Arrival.Datagram(radio, null, Via.LRRP, LrrpWriter.result(type, request.id(), 0));
    }

    static Arrival.Datagram report(int radio, Lrrp.Type type, String requestId) {
        int id = radio & Target.MAX_ID;
        var point =
                new Point(CENTRE.latitude() + id % 100 * DEGREES_APART, CENTRE.longitude() + id % 37 * DEGREES_APART);
        var details = new FixDetails(5.0, 35.0, 0.0, 0, Instant.now());
        return new Arrival.Datagram(radio, null, Via.LRRP, LrrpWriter.report(type, requestId, point, details));
    }
}
