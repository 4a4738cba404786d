package tms.health;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import tms.link.LinkConfig;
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
import tms.strings.BadInputException;
import tms.terminal.Exit;
import tms.terminal.Printer;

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
        Doctor.examine(config, link.state.named(context), context.serviceFolder(), configuration(context), finding -> {
            findings.add(finding);
            printer.print(new FindingResult(finding));
        });
        String verdict = station.sim.get()
                ? "the simulation can run; leave out --sim to check the radios"
                : "this PC can send texts";
        DoctorReport.conclude(findings, verdict, printer, context.terminal());
        return DoctorReport.with(Finding.Verdict.FAIL, findings).isEmpty() ? Exit.OK : Exit.FAULT;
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
            if (!seen.wasStopped()) {
                letters = station.sim.get() ? simulatedScreen : trial.askForLetters(context);
            }
            var verdicts = new RadioVerdicts(plan.radio(), seen, letters);
            DoctorReport.write(report, config.kind(), verdicts);
            List<Finding> findings = verdicts.findings();
            findings.forEach(finding -> printer.buffer(new FindingResult(finding)));
            DoctorReport.conclude(findings, "radio " + plan.radio() + " takes texts", printer, context.terminal());
            return Exit.of(!seen.wasStopped()
                    && DoctorReport.with(Finding.Verdict.FAIL, findings).isEmpty());
        }
    }
}
