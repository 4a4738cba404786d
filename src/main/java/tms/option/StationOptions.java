package tms.option;

import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.link.sim.SimConfig;
import tms.link.sim.SimulatedAir;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Target;
import tms.request.Fleet;
import tms.sharing.SharedLink;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.StateFolder;

/** The options of the commands that transmit. */
public final class StationOptions {
    private static final int DEFAULT_DUTY = 25;

    private final Options options;
    public final LinkOptions link;
    public final Option<Boolean> sim;
    public final Option<Boolean> capacityPlus;
    private final Option<Integer> duty;
    private final Option<Boolean> noPace;
    private final Option<String> simOff;

    public StationOptions(Options options) {
        this.options = options;
        options.section("Delivery");
        sim = options.flag("--sim", "Use simulated radios; nothing goes on the air.");
        simOff = options.value("--sim-off", "TARGETS", Values.text(), "", "Switch these simulated radios off.");
        duty = options.value(
                "--duty", "PERCENT", Values.percent(), DEFAULT_DUTY, "The share of the channel to use (25).");
        noPace = options.flag("--no-pace", "Do not pace: for simulators and IP gateways.");
        link = new LinkOptions(options);
        capacityPlus = LimitOptions.capacityPlus(options.section("Control station"));
    }

    /** The percentage of the channel that may be used, even where nothing is paced. */
    public int duty() {
        return duty.get();
    }

    public SendPolicy policy(@Nullable Duration timeout, int retries, boolean stream) {
        return new SendPolicy(
                timeout, retries, noPace.get() ? SendPolicy.UNPACED : duty.get(), stream, capacityPlus.get());
    }

    /** The real link, or with {@code --sim} a simulated one, whose radios show their screens. */
    public LinkConfig linkConfig(Context context, Contacts contacts) {
        if (!sim.get()) {
            if (simOff.typed()) {
                throw new BadInputException("--sim-off switches simulated radios off; add --sim");
            }
            LinkConfig linkConfig = link.linkConfig(context);
            LinkOptions.refuseOnHotspot(linkConfig, capacityPlus);
            return linkConfig;
        }
        Set<Target> off = simOff.get().isEmpty() ? Set.of() : Set.copyOf(Targets.parse(simOff.get(), contacts));
        return new SimConfig(link.fleet.network(), off, screens(context), SimConfig.People.CHAT, null);
    }

    /** A rehearsal that is under way gets to see this command's texts too. Its listener prints them itself. */
    private BiConsumer<Target, String> screens(Context context) {
        StateFolder folder = link.state.named(context);
        return (target, text) -> {
            if (!options.name().equals("listen")) {
                context.note("[sim] " + target + " shows: " + SafeText.line(text));
            }
            if (folder.has("")) {
                new SimulatedAir(folder).tryToAdd(SimulatedAir.Kind.SHOWS, target, text);
            }
        };
    }

    /** Where to meet the other commands. A simulation of one command meets none. */
    public SharedLink sharedLink(LinkConfig linkConfig, Context context) throws IOException {
        return link(linkConfig, context, sim.get() ? null : link.state.folder(context));
    }

    /** The same for a command that uses the outbox, which a simulation has too. */
    public SharedLink storingLink(LinkConfig linkConfig, Context context) throws IOException {
        StateFolder folder = link.state.folder(context);
        return link(
                linkConfig instanceof SimConfig simulation ? simulation.sharedIn(folder) : linkConfig, context, folder);
    }

    private SharedLink link(LinkConfig linkConfig, Context context, @Nullable StateFolder folder) throws IOException {
        refuseDryRun();
        if (folder == null) {
            context.note(StateOptions.SIMULATION_NOTICE);
        }
        var sharedLink = new SharedLink(folder, linkConfig, context.dispatchers());
        if (linkConfig instanceof HomebrewConfig && !sharedLink.hasOwner()) {
            link.hotspot.password(context); // so that a missing one is bad usage
        }
        return sharedLink;
    }

    /** What is known of each radio, from the contacts and from its own texts. */
    public Fleet fleet(Context context, Contacts contacts) {
        return new Fleet(contacts, link.fleet.network(), link.state.named(context));
    }

    /** Whoever has asked for a dry run must not be surprised by a command that has none. */
    public void refuseDryRun() {
        refuseDryRun(options);
    }

    public static void refuseDryRun(Options options) {
        if (options.lacksWantedDryRun() && !options.isOn("--sim")) {
            throw new BadInputException("TMS_DRY_RUN or dry-run in the configuration is set, and '" + options.name()
                    + "' has no dry run; try it with --sim");
        }
    }
}
