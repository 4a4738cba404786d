package tms.delivery;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.LinkPlan;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.EarlierRun;
import tms.message.Targets;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Policy;
import tms.station.Request;
import tms.text.BadInputException;
import tms.text.Notices;
import tms.text.Words;

/** Makes requests of what a user asks for, and refuses what the link cannot carry. */
public final class Addressing {
    private final LinkPlan plan;
    private final Via via;
    private final Policy policy;

    /** The targets that have had the number which the user chose. A second text with it would be hidden. */
    private final Set<Target> numbered = new HashSet<>();

    public Addressing(LinkPlan plan, Via via, Policy policy) {
        this.plan = plan;
        this.via = via;
        this.policy = policy;
    }

    /** One name for each radio, since 1234 and 12.0.4.210 are the same. */
    private Target resolve(Target target, @Nullable Pdu pdu) {
        int address = Targets.address(plan.network(), target);
        plan.check(target, pdu);
        return plan.network().target(address);
    }

    /** The same question to each of some radios; with no PDU, an echo. */
    public List<Outgoing> questions(List<Target> radios, @Nullable Pdu pdu) {
        if (radios.isEmpty()) {
            throw new BadInputException("name a radio, such as 1234");
        }
        List<Outgoing> questions = new ArrayList<>();
        for (Target target : radios) {
            if (target.isGroup()) {
                throw new BadInputException("'" + target + "' is a talkgroup, which cannot answer; name its radios");
            }
            questions.add(new Outgoing(target, new Request(resolve(target, pdu), pdu, via, policy), 0));
        }
        return questions;
    }

    /** A text for each of some targets. The first to each takes the fixed number, if there is one. */
    public List<Outgoing> texts(List<Target> targets, Draft draft, Composer composer, @Nullable Integer fixed) {
        List<Outgoing> messages = new ArrayList<>();
        Set<Target> reached = new HashSet<>();
        for (Target target : targets) {
            Target to = resolve(target, null);
            int part = 0;
            for (Pdu pdu : reached.add(to) ? composer.compose(to, draft) : List.<Pdu>of()) {
                plan.check(target, pdu);
                boolean first = fixed != null && numbered.add(to);
                Integer seq = first ? fixed : draft.seq();
                var numbering = first
                        ? Request.Numbering.FIXED
                        : seq == null ? Request.Numbering.NEXT : Request.Numbering.RESUMED;
                Pdu ready = pdu instanceof Text text && seq != null ? text.withSeq(seq) : pdu;
                messages.add(new Outgoing(
                        target, new Request(to, ready, draft.service(), via, numbering, policy, null), part++));
                Targets.checkCount(messages.size());
            }
        }
        return messages;
    }

    /** The messages that an earlier run has not seen to. Those that it tried keep their numbers. */
    public List<Outgoing> except(List<Outgoing> messages, String name, String output, Notices notices) {
        var run = new EarlierRun(name, output, plan.network());
        List<Outgoing> left = new ArrayList<>();
        for (Outgoing message : messages) {
            Request old = message.request();
            if (!run.strikeOff(old.to(), old.pdu())) {
                Integer seq = run.number(old.to(), old.pdu());
                left.add(
                        seq != null && old.pdu() instanceof Text text
                                ? new Outgoing(
                                        message.target(),
                                        new Request(
                                                old.to(),
                                                text.withSeq(seq),
                                                old.service(),
                                                old.via(),
                                                Request.Numbering.RESUMED,
                                                old.policy(),
                                                null),
                                        message.part())
                                : message);
            }
        }
        notices.note("Skipping " + Words.count(messages.size() - left.size(), "message") + " that " + name
                + " shows as delivered, sent or queued.");
        return left;
    }
}
