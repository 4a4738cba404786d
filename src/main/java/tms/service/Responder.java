package tms.service;

import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.cli.output.OutcomeResult;
import tms.cli.output.Terminal;
import tms.link.Endpoint;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.Format;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Policy;
import tms.station.Request;
import tms.text.BadInputException;
import tms.text.Words;

/** All that a listener sends of its own accord: replies, relayed texts and announcements. Outcomes are logged. */
public final class Responder {
    private static final int MOST_PENDING = 1000;
    private static final int RELAYS_A_MINUTE = 30;

    private final ListenerRules rules;
    private final Session session;
    private final Composer composer;
    private final Policy policy;
    private final Terminal terminal;
    private final RateLimit replies;
    private final RateLimit relays;
    private final Set<Integer> announcing = new HashSet<>();

    public Responder(
            ListenerRules rules,
            Session session,
            Composer composer,
            Policy policy,
            Terminal terminal,
            InstantSource clock) {
        this.rules = rules;
        this.session = session;
        this.composer = composer;
        this.policy = policy;
        this.terminal = terminal;
        replies = new RateLimit(clock, rules.maxReplies());
        relays = new RateLimit(clock, RELAYS_A_MINUTE);
    }

    boolean isEmpty() {
        return session.pending() == 0;
    }

    /** Whether there is room for more. While there is not, texts that would lead to more are left unacknowledged. */
    boolean hasRoom() {
        return session.pending() < MOST_PENDING;
    }

    void reply(Endpoint to, Format format, String text) {
        try {
            List<Pdu> parts = composer.compose(to.target(), Draft.of(text, "", format));
            if (replies.allow(to.address() & Target.MAX_ID, parts.size())) {
                parts.forEach(part -> send("reply", to, part, outcome -> {}));
            } else {
                terminal.warn("no reply to " + to.target() + ": it has had " + rules.maxReplies()
                        + " in a minute (--max-replies)");
            }
        } catch (BadInputException e) {
            terminal.warn("no reply to " + to.target() + ": " + e.getMessage());
        }
    }

    /** The radio that a text asks to be relayed to, if it does. */
    static @Nullable Target addressee(Text text) {
        String address = text.address().strip();
        int id = address.matches("\\d{1,8}") ? Integer.parseInt(address) : 0;
        return id >= 1 && id <= Target.MAX_ID ? Target.radio(id) : null;
    }

    /** Forwards a text, and tells its sender if that fails. Returns false, having done nothing, if it is one too many. */
    boolean relay(Endpoint sender, Text text, Target to) {
        if (!relays.allow(sender.address() & Target.MAX_ID, 1)) {
            return false;
        }
        var told = new AtomicBoolean();
        Consumer<String> failed = cause -> {
            if (!told.getAndSet(true)) {
                reply(sender, Format.MOTOROLA, "Your text to " + to + " failed: " + cause);
            }
        };
        Draft draft = Draft.of("", ListenerRules.idOf(sender.target()), Format.MOTOROLA);
        try {
            for (Pdu part : composer.compose(to, draft.withText(text.body(), text.subject()))) {
                send("relay", rules.radio(rules.routing().network().address(to)), part, outcome -> {
                    if (!outcome.status().succeeded()) {
                        failed.accept(Words.key(outcome.status()).replace('_', ' '));
                    }
                });
            }
        } catch (BadInputException e) {
            terminal.warn("cannot relay to " + to + ": " + e.getMessage());
            failed.accept("it is empty or too long");
        }
        return true;
    }

    void announce(int address) {
        if (hasRoom() && announcing.add(address)) {
            var capability = rules.relay() ? Availability.Capability.INTERNAL : Availability.Capability.LIMITED;
            send("announce", rules.radio(address), new Availability(capability), outcome -> announcing.remove(address));
        }
    }

    private void send(String purpose, Endpoint to, Pdu pdu, Consumer<Outcome> done) {
        var request = new Request(to, pdu, policy);
        session.submit(request, outcome -> {
            terminal.note(purpose + ": ", new OutcomeResult(to.target(), null, request, outcome));
            if (outcome.localFault()) {
                terminal.warn(String.valueOf(outcome.error()));
            }
            done.accept(outcome);
        });
    }
}
