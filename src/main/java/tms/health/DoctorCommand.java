package tms.health;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.LinkConfig;
import tms.link.control.ControlStationConfig;
import tms.link.control.LiveHost;
import tms.link.control.RouteGuard;
import tms.link.homebrew.HomebrewConfig;
import tms.link.sim.SimConfig;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.option.StationOptions;
import tms.option.Tolerance;
import tms.protocol.Port;
import tms.sharing.SharedLink;
import tms.strings.BadInputException;
import tms.strings.Wording;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;
import tms.terminal.Terminal;

/** {@code tms doctor}. */
public final class DoctorCommand implements Command {
    private final RadioTrialOptions trial;
    private final StationOptions station;
    private final LinkOptions link;
    private final OutputOptions output;
    private final Options options;

    public DoctorCommand(Options options) {
        this.options = options;
        options.synopsis("[OPTIONS]", "--radio ID [OPTIONS]")
                .describe(
                        "Without --radio it transmits nothing, and exits 0 when texts can be sent, otherwise 3. With --radio it asks first, tries each format and more on that radio, and exits 1 on a failure.")
                .usual("--radio", "--talkgroup", "--yes", "--report", "--station", "--sim", "--json")
                .examples(
                        "tms doctor",
                        "tms doctor --radio 1234 --report radio.txt",
                        "tms doctor --cai 13 --station 192.168.20.1");
        trial = new RadioTrialOptions(options);
        station = new StationOptions(options);
        link = station.link;
        output = new OutputOptions(options, false);
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.REPORTS;
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        if (trial.isWanted()) {
            return testRadio(context, printer);
        }
        List<Finding> findings = new ArrayList<>();
        if (station.sim.get()) {
            context.note(StateOptions.SIMULATION_NOTICE);
        }
        LinkConfig config = station.sim.get() ? SimConfig.of(link.fleet.network()) : link.linkConfig(context);
        examine(config, context, finding -> {
            findings.add(finding);
            printer.print(finding);
        });
        String verdict = station.sim.get()
                ? "the simulation can run; leave out --sim to check the radios"
                : "this PC can send texts";
        conclude(findings, verdict, printer, context.terminal());
        return with(Finding.Verdict.FAIL, findings).isEmpty() ? Exit.OK : Exit.FAULT;
    }

    private Finding configuration(Context context) {
        List<String> mistakes = new ArrayList<>(options.configuration().mistakes());
        try {
            link.fleet.contacts(context);
        } catch (IOException | BadInputException e) {
            mistakes.add(String.valueOf(e.getMessage()));
        }
        if (!mistakes.isEmpty()) {
            return Finding.fail("configuration", mistakes.get(0), "correct or remove that setting");
        }
        String files = options.configuration().files().stream()
                .map(Path::toString)
                .collect(Collectors.joining(", and beneath it "));
        return Finding.ok(
                "configuration",
                files.isEmpty()
                        ? "the defaults; there is no " + context.configFiles().get(0)
                        : files);
    }

    private int testRadio(Context context, Printer printer) throws IOException {
        List<String> mistakes = options.configuration().mistakes();
        if (!mistakes.isEmpty()) {
            throw new BadInputException(mistakes.get(0));
        }
        Contacts contacts = link.fleet.contacts(context);
        RadioTrial.Plan plan = trial.plan(station, contacts);
        LinkConfig config = station.linkConfig(context, contacts);
        Set<Probe> simulatedScreen = ConcurrentHashMap.newKeySet();
        if (config instanceof SimConfig sim) {
            config = sim.with(SimConfig.People.ANSWER_QUESTIONS)
                    .alsoShowing((target, text) ->
                            simulatedScreen.addAll(requireNonNull(Probe.parse(text.substring(0, 1)))));
        }
        var test = new RadioTrial(station.sharedLink(config, context), plan, context);
        test.check();
        context.note(plan.describe());
        if (!station.sim.get()) {
            trial.confirm(context);
        }
        try (Writer report = trial.openReport()) {
            Observations seen = test.run();
            Set<Probe> letters = null;
            if (!seen.stopped) {
                letters = station.sim.get() ? simulatedScreen : trial.askForLetters(context);
            }
            var verdicts = new RadioVerdicts(plan.radio(), seen, letters);
            verdicts.writeReport(report, config.kind());
            List<Finding> findings = verdicts.findings();
            findings.forEach(printer::buffer);
            conclude(findings, "radio " + plan.radio() + " takes texts", printer, context.terminal());
            return Exit.of(!seen.stopped && with(Finding.Verdict.FAIL, findings).isEmpty());
        }
    }

    /** Tells each finding as it comes, since a login may take a while. It transmits nothing over the air. */
    private void examine(LinkConfig linkConfig, Context context, Consumer<Finding> sink) {
        StateFolder folder = link.state.named(context);
        List<Integer> incoming = List.of();
        if (linkConfig instanceof ControlStationConfig control) {
            controlStations(control, new SharedLink(folder, linkConfig, new OutboxDispatcherFactory()))
                    .forEach(sink);
            incoming = control.network().isLoopback() ? List.of() : FirewallChecks.incomingPorts(control);
        } else if (linkConfig instanceof HomebrewConfig homebrew) {
            if (homebrew.side() instanceof HomebrewConfig.Hotspot hotspot) {
                sink.accept(HotspotChecks.section(hotspot, homebrew.own(), new LiveHost(hotspot.bind())));
                incoming = List.of(hotspot.port());
            }
            sink.accept(HotspotChecks.id(homebrew.own()));
            sink.accept(HotspotChecks.login(homebrew, folder));
        }
        Finding firewall = incoming.isEmpty() ? null : FirewallChecks.ofThisMachine(incoming);
        if (firewall != null) {
            sink.accept(firewall);
        }
        sink.accept(MachineChecks.state(folder));
        OutboxChecks.of(linkConfig, folder, context.serviceFolder()).forEach(sink);
        sink.accept(configuration(context));
        sink.accept(MachineChecks.locale(System.getProperty("sun.jnu.encoding", "")));
    }

    private static List<Finding> controlStations(ControlStationConfig linkConfig, SharedLink sharedLink) {
        List<Finding> findings = new ArrayList<>();
        List<RouteGuard> guards = linkConfig.guards(new LiveHost(linkConfig.bind()));
        for (RouteGuard guard : guards) {
            findings.addAll(RouteChecks.of(guard));
        }
        findings.addAll(MachineChecks.nativeCode());
        findings.add(MachineChecks.icmp(sharedLink, linkConfig.bind()));
        if (!linkConfig.network().isLoopback()) {
            findings.addAll(StationChecks.of(guards, StationChecks::filter));
            findings.addAll(MachineChecks.echo(guards, linkConfig.bind()));
        }
        findings.add(MachineChecks.port(sharedLink, linkConfig.localPort(Port.TMS)));
        return findings;
    }

    /** The verdict comes last, with the failures again, since their first lines may have scrolled away. */
    private static void conclude(List<Finding> findings, String ifWell, Printer printer, Terminal terminal) {
        if (printer.form() != Printer.Form.PLAIN) {
            return;
        }
        List<Finding> failures = with(Finding.Verdict.FAIL, findings);
        int warnings = with(Finding.Verdict.WARN, findings).size();
        String verdict = failures.isEmpty() ? ifWell : Wording.count(failures.size(), "failure") + " to fix";
        terminal.write("\nVerdict: " + verdict
                + (warnings == 0 ? "" : "; " + Wording.count(warnings, "warning") + " above") + ".\n");
        failures.forEach(printer::buffer);
    }

    private static List<Finding> with(Finding.Verdict verdict, List<Finding> findings) {
        return findings.stream().filter(finding -> finding.verdict() == verdict).toList();
    }
}
