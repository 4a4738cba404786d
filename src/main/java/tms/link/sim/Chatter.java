package tms.link.sim;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import tms.protocol.Ars;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.system.Threads;

/** Makes a few simulated radios talk, so that a listener has something to hear. */
public final class Chatter {
    private static final Duration GAP = Duration.ofSeconds(1);
    private static final int[] RADIOS = {1234, 77, 2001};
    private static final List<String> TEXTS = List.of("Gate 4 open", "WX", "On site, starting now");

    private Chatter() {}

    /** Each radio registers, and they send a text in turn, until the link is closed. */
    public static void start(SimLink link, Network network, int port) {
        Threads.start("tms-sim", () -> talk(link, network, port));
    }

    private static void talk(SimLink link, Network network, int port) {
        try {
            for (int turn = 0; ; turn++) {
                Thread.sleep(turn == 0 ? GAP.toMillis() / 4 : GAP.toMillis());
                int id = RADIOS[turn % RADIOS.length];
                int radio = network.address(Target.radio(id));
                if (turn < RADIOS.length) {
                    link.transmit(radio, Port.ARS.number(), new Ars(Ars.Kind.REGISTER, Integer.toString(id)));
                }
                link.transmit(
                        radio, port, new Text(turn / RADIOS.length % 32, true, "", "", TEXTS.get(turn % TEXTS.size())));
            }
        } catch (IOException | InterruptedException e) {
            // the listener has ended
        }
    }
}
