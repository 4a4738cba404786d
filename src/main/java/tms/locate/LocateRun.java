package tms.locate;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.position.LrrpWriter;
import tms.protocol.LrrpPdu;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.request.RequestFactory;
import tms.request.SendRun;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.Notices;
import tms.strings.Wording;

/** One run of {@code tms locate}: the same action for each of some radios. */
public final class LocateRun implements SendRun.Source {
    private final List<OutgoingMessage> radios;
    private final Consumer<Locator> action;
    private final BiConsumer<OutgoingMessage, LocateOutcome> sink;
    private boolean allSucceeded = true;
    private @Nullable String fault;

    /** The radios are those of {@link #radios}. */
    public LocateRun(
            List<OutgoingMessage> radios, Consumer<Locator> action, BiConsumer<OutgoingMessage, LocateOutcome> sink) {
        this.radios = radios;
        this.action = action;
        this.sink = sink;
    }

    /** A sample request for each radio, by which its route is checked. A radio that is named twice comes once. */
    public static List<OutgoingMessage> radios(List<Target> targets, LinkConfig config, SendPolicy policy) {
        var requests = new RequestFactory(config, Via.LRRP, policy);
        Map<Target, OutgoingMessage> radios = new LinkedHashMap<>();
        for (OutgoingMessage radio : requests.queries(targets, new LrrpPdu(LrrpWriter.ask("00000000")))) {
            radios.putIfAbsent(radio.request().to(), radio);
        }
        return List.copyOf(radios.values());
    }

    @Override
    public void start(Session session) {
        for (OutgoingMessage radio : radios) {
            Request sample = radio.request();
            action.accept(new Locator(session, sample.to(), sample.policy(), outcome -> add(radio, outcome)));
        }
    }

    private void add(OutgoingMessage radio, LocateOutcome outcome) {
        allSucceeded &= outcome.status().succeeded();
        if (outcome.last().localFault()) {
            fault = outcome.error();
        }
        sink.accept(radio, outcome);
    }

    @Override
    public boolean dryRun(Notices notices) {
        for (OutgoingMessage radio : radios) {
            sink.accept(radio, LocateOutcome.unanswered(Outcome.NOT_SENT));
        }
        notices.note("Dry run: " + Wording.count(radios.size(), "radio") + ". Nothing was sent.");
        return true;
    }

    /** Throws if a fault on this machine kept a request from going. */
    public boolean allSucceeded() throws IOException {
        if (fault != null) {
            throw new IOException(fault);
        }
        return allSucceeded;
    }
}
