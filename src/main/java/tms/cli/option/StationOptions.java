package tms.cli.option;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.cli.output.Terminal;
import tms.link.Endpoint;
import tms.link.Sockets;
import tms.link.control.RouteGuard;
import tms.link.control.RouteTable;
import tms.link.control.Routing;
import tms.link.sim.Fleet;
import tms.link.sim.SimLink;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.sharing.MeetingPlace;
import tms.station.Policy;
import tms.text.BadInputException;
import tms.text.Safe;

/** The options of the commands that transmit. */
public final class StationOptions {
    private static final int DEFAULT_DUTY = 25;

    public final LinkOptions link;
    private final Option<Integer> duty;
    private final Option<Boolean> noPace;
    private final Option<Boolean> sim;
    private @Nullable Routing routing;

    public StationOptions(Options options) {
        options.section("Delivery");
        duty = options.value(
                "--duty", "PERCENT", Values.number(1, 100), DEFAULT_DUTY, "The share of the channel to use (25).");
        noPace = options.flag("--no-pace", "Do not pace: for simulators and IP gateways.");
        sim = options.flag("--sim", "Use simulated radios; nothing goes on the air.");
        link = new LinkOptions(options);
    }

    public Policy policy(@Nullable Duration timeout, int retries, boolean stream) {
        return new Policy(timeout, retries, noPace.get() ? Policy.UNPACED : duty.get(), stream);
    }

    public Routing routing() {
        routing = routing != null ? routing : link.routing();
        return routing;
    }

    public Endpoint endpoint(Target target, int port, int localPort, Service service) {
        Network network = routing().network();
        int address = Targets.address(network, target);
        if (network.isLoopback() && !Ipv4.isLoopback(address) && !network.contains(address)) {
            throw new BadInputException("'" + target + "' is not on this machine, so --cai 127 refuses it");
        }
        return new Endpoint(routing(), address, port, localPort, service);
    }

    /** The targets of a command that asks each for an answer, which a talkgroup cannot give. */
    public List<Target> radios(List<String> words, Contacts contacts) {
        List<Target> targets = Targets.parse(words, contacts);
        if (targets.isEmpty()) {
            throw new BadInputException("name a radio, such as 1234");
        }
        for (Target target : targets) {
            if (target.isGroup()) {
                throw new BadInputException("'" + target + "' is a talkgroup, which cannot answer; name its radios");
            }
        }
        return targets;
    }

    /** Refuses the whole job if any of it would leave by the wrong route. */
    public void guard(List<Endpoint> endpoints) throws IOException {
        RouteGuard guard = null;
        for (Endpoint to : endpoints) {
            if (!sim.get() && RouteGuard.applies(to.routing(), to.address())) {
                guard = guard != null ? guard : new RouteGuard(RouteTable.read(), to.routing());
                guard.check(to.address());
            }
        }
    }

    /** The real station, or with {@code --sim} a simulated one, whose link the observer is given. */
    public MeetingPlace site(Context context, Consumer<SimLink> observer) {
        if (!sim.get()) {
            return link.site(context);
        }
        Terminal terminal = context.terminal();
        Network network = routing().network();
        terminal.note("[sim] This is a simulation: nothing goes on the air.");
        var fleet = new Fleet(
                (address, text) -> terminal.note("[sim] " + network.target(address) + " shows: " + Safe.line(text)));
        return new MeetingPlace(null, Sockets.LOOPBACK, selector -> {
            var simulated = new SimLink(fleet, selector);
            observer.accept(simulated);
            return simulated;
        });
    }
}
