package tms.request;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.link.homebrew.HomebrewConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.EarlierRun;
import tms.message.Input;
import tms.message.RadioProfile;
import tms.message.Targets;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.Notices;
import tms.strings.Wording;

/** Makes requests of what a user asks for, and refuses what the link cannot carry. */
public final class RequestFactory {
    private final LinkConfig linkConfig;
    private final Via via;
    private final SendPolicy policy;
    private final Fleet fleet;

    /** The targets that have had the number which the user chose. A second text with it would be hidden. */
    private final Set<Target> numbered = new HashSet<>();

    /** For a fleet of which nothing is known. */
    public RequestFactory(LinkConfig linkConfig, Via via, SendPolicy policy) {
        this(linkConfig, via, policy, new Fleet(Contacts.NONE, linkConfig.network(), null));
    }

    public RequestFactory(LinkConfig linkConfig, Via via, SendPolicy policy, Fleet fleet) {
        this.fleet = fleet;
        this.linkConfig = linkConfig;
        this.via = via;
        this.policy = policy;
    }

    /** One name for each radio, since 1234 and 12.0.4.210 are the same. */
    private Target resolve(Target target, @Nullable Pdu pdu) {
        int address = Targets.address(linkConfig.network(), target);
        linkConfig.check(target, pdu);
        return linkConfig.network().target(address);
    }

    /** See {@link Contacts#nameToRecord}. */
    public @Nullable String nameToRecord(Target to) {
        return fleet.nameToRecord(to);
    }

    /** Whether the link knows any service but the normal one. */
    public boolean hasServices() {
        return !(linkConfig instanceof HomebrewConfig);
    }

    /** One request for each radio, which asks it this question; with no PDU, an echo. */
    public List<OutgoingMessage> queries(List<Target> radios, @Nullable Pdu pdu) {
        if (radios.isEmpty()) {
            throw new BadInputException("name a radio, such as 1234");
        }
        List<OutgoingMessage> queries = new ArrayList<>();
        for (Target target : radios) {
            if (target.isGroup()) {
                throw new BadInputException("'" + target + "' is a talkgroup, which cannot answer; name its radios");
            }
            queries.add(new OutgoingMessage(target, new Request(resolve(target, pdu), pdu, via, policy), 0));
        }
        return queries;
    }

    /** A text for each of some targets. The first to each takes the fixed number, if there is one. */
    public List<OutgoingMessage> texts(List<Target> targets, Draft draft, Composer composer, @Nullable Integer fixed) {
        List<OutgoingMessage> messages = new ArrayList<>();
        Set<Target> reached = new HashSet<>();
        for (Target target : targets) {
            Target to = resolve(target, null);
            if (!reached.add(to)) {
                continue; // it was named twice, as by its ID and by its address
            }
            int part = 0;
            RadioProfile profile = fleet.profileOf(to, draft);
            for (Pdu pdu : composer.compose(to, draft)) {
                linkConfig.check(target, pdu);
                Request request = new Request(to, pdu, draft.service(), via, Request.Numbering.NEXT, policy)
                        .adaptedTo(to, profile);
                if (fixed != null && numbered.add(to)) {
                    request = request.numbered(fixed, Request.Numbering.FIXED);
                } else if (draft.seq() != null) {
                    request = request.numbered(draft.seq(), Request.Numbering.RESUMED);
                }
                messages.add(new OutgoingMessage(target, request, part++));
                Targets.checkCount(messages.size());
            }
        }
        return messages;
    }

    /** How each of a question's targets takes its texts, in their order. Throws if the link cannot carry its parts. */
    public Map<Target, RadioProfile> profiles(List<Target> targets, Draft draft, Function<Target, List<Pdu>> parts) {
        Map<Target, RadioProfile> profiles = new LinkedHashMap<>();
        for (Target target : targets) {
            Target to = resolve(target, null);
            profiles.put(to, fleet.profileOf(to, draft));
            for (Pdu pdu : parts.apply(to)) {
                linkConfig.check(to, pdu);
            }
        }
        return profiles;
    }

    public @Nullable String nameOf(Target to) {
        return fleet.nameOf(to);
    }

    /** A request for one part, which has yet to be adapted to its target. */
    public Request request(Target to, Pdu pdu, Service service) {
        return new Request(to, pdu, service, via, Request.Numbering.NEXT, policy);
    }

    /** The messages that an earlier run has not seen to. Those that it tried keep their numbers. */
    public List<OutgoingMessage> except(List<OutgoingMessage> messages, Input output, Notices notices)
            throws IOException {
        var run = new EarlierRun();
        messages.forEach(
                message -> run.expect(message.request().to(), message.request().pdu()));
        run.read(output, linkConfig.network());

        List<OutgoingMessage> left = new ArrayList<>();
        for (OutgoingMessage message : messages) {
            Request old = message.request();
            if (!run.takeDone(old.to(), old.pdu())) {
                Integer seq = run.takeNumber(old.to(), old.pdu());
                Request request = seq == null ? old : old.numbered(seq, Request.Numbering.RESUMED);
                left.add(new OutgoingMessage(message.target(), request, message.part()));
            }
        }
        notices.note("Skipping " + Wording.count(messages.size() - left.size(), "message") + " that " + output.name()
                + " shows as delivered, sent or queued.");
        return left;
    }
}
