package tms.health;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.StationOptions;
import tms.option.Times;
import tms.option.Values;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The options of {@code doctor --radio}, and the two questions that it asks the user. */
final class RadioTrialOptions {
    private static final int MOST_ASKS = 3;

    private final Option<String> radio;
    private final Option<String> talkgroup;
    private final Option<Boolean> yes;
    private final Option<String> report;
    private final Option<Duration> timeout;
    private final Option<Duration> wait;
    private @Nullable BufferedReader typed;

    public RadioTrialOptions(Options options) {
        options.section("Test of one radio");
        radio = options.value("--radio", "ID", Values.text(), null, "Try texts, a ping and more on this radio.");
        talkgroup = options.value("--talkgroup", "ID", Values.text(), null, "Also send one text to this talkgroup.");
        yes = options.flag("--yes", "Do not ask before transmitting.");
        report = options.value("--report", "FILE", Values.text(), null, "Write the verdicts and the packets here.");
        wait = options.value(
                "--wait",
                "SECONDS",
                Times.seconds(),
                Duration.ofMinutes(1),
                "The wait for the answer from the radio (60).");
        timeout = options.value("--timeout", "SECONDS", Times.seconds(), null, "The wait after each text (about 19).");
    }

    /** Only what is typed counts: a line in the configuration must not make plain {@code doctor} transmit. */
    public boolean isWanted() {
        if (!radio.typed()) {
            Option.refuse("means nothing without --radio", talkgroup, yes, report, wait, timeout);
        }
        return radio.typed();
    }

    public RadioTrial.Plan plan(StationOptions station, Contacts contacts) {
        Target tested = one(radio.get(), Target.Kind.RADIO, contacts, "--radio takes one radio");
        Target group = null;
        if (talkgroup.typed()) {
            String name = Targets.isDigits(talkgroup.get()) ? "tg:" + talkgroup.get() : talkgroup.get();
            group = one(name, Target.Kind.GROUP, contacts, "--talkgroup takes one talkgroup");
        }
        return new RadioTrial.Plan(tested, group, station.policy(timeout.given(), 0, false), wait.get());
    }

    private static Target one(String name, Target.Kind kind, Contacts contacts, String rule) {
        List<Target> targets = Targets.parse(name, contacts);
        if (targets.size() != 1 || targets.get(0).kind() != kind) {
            throw new BadInputException(rule + ", which " + SafeText.quote(name) + " is not");
        }
        return targets.get(0);
    }

    /** Throws unless the user allows the test. */
    public void confirm(Context context) throws IOException {
        if (yes.get()) {
            return;
        }
        if (!context.terminal().prompt("Transmit? [y/N] ")) {
            throw new BadInputException(
                    "nothing was sent, since there is no terminal on which to ask; add --yes to allow it");
        }
        if (!readLine(context).strip().matches("(?i)y(es)?")) {
            throw new BadInputException("nothing was sent");
        }
    }

    /** Returns null if nobody says. A script may give the letters on standard input. */
    public @Nullable Set<Probe> askForLetters(Context context) throws IOException {
        String question =
                "Which letters appeared on the radio? Count E only if it ends with END. (Such as A E F, or none) ";
        for (int i = 0; i < MOST_ASKS; i++) {
            if (!context.terminal().prompt(question)) {
                return context.in().available() > 0 ? Probe.parse(readLine(context)) : null;
            }
            Set<Probe> letters = Probe.parse(readLine(context));
            if (letters != null) {
                return letters;
            }
        }
        return null;
    }

    private String readLine(Context context) throws IOException {
        if (typed == null) {
            typed = new BufferedReader(new InputStreamReader(context.in(), UTF_8));
        }
        return requireNonNullElse(typed.readLine(), "");
    }

    /** The file is opened before the test, so that minutes of airtime are not spent for nothing. */
    public Writer openReport() throws IOException {
        if (report.given() == null) {
            return Writer.nullWriter();
        }
        return new OutputStreamWriter(new FileOutputStream(report.get()), UTF_8);
    }
}
