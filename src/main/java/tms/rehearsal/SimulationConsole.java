package tms.rehearsal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import tms.link.sim.SimulatedAir;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Context;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.system.StateFolder;
import tms.system.Threads;
import tms.system.TmsProcesses;
import tms.terminal.Printer;

/** The terminal of {@code listen --sim}: it prints what each radio shows, and has a radio say what the user types. */
public final class SimulationConsole implements AutoCloseable {
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(50);

    /** What fits the datagram of one text. */
    private static final int LONGEST_TEXT = 700;

    private final SimulatedAir air;
    private final Context context;
    private final Printer printer;
    private final Supplier<Contacts> contacts;
    private final CountDownLatch closing = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);

    private SimulationConsole(StateFolder folder, Context context, Printer printer, Supplier<Contacts> contacts) {
        air = new SimulatedAir(folder).skipPast();
        this.context = context;
        this.printer = printer;
        this.contacts = contacts;
    }

    public static SimulationConsole open(
            StateFolder folder, Context context, Printer printer, Supplier<Contacts> contacts) throws IOException {
        folder.create();
        var console = new SimulationConsole(folder, context, printer, contacts);
        context.note("[sim] To answer from a radio: tms sim say RADIO TEXT"
                + (console.mayRead() ? ", or type RADIO TEXT here" : ""));
        Threads.start("tms-simulation", console::run);
        return console;
    }

    /** The first word is the radio, and the rest is what it says. */
    public static void say(SimulatedAir air, List<String> words, Contacts contacts) throws IOException {
        String text = String.join(" ", words.subList(Math.min(1, words.size()), words.size()));
        List<Target> radios = text.isBlank() ? List.of() : Targets.parse(words.get(0), contacts);
        if (radios.size() != 1 || radios.get(0).kind() != Target.Kind.RADIO || text.length() > LONGEST_TEXT) {
            throw new BadInputException("name one radio and a short text, as in: 101 OK");
        }
        air.add(SimulatedAir.Kind.SAYS, radios.get(0), text);
    }

    private void run() {
        try {
            var in = new BufferedReader(new InputStreamReader(context.in(), UTF_8));
            boolean last = false;
            while (!last) {
                last = Threads.await(closing, LOOK_INTERVAL);
                air.read(SimulatedAir.Kind.SHOWS)
                        .forEach(entry -> printer.print(new ScreenResult(entry, contacts.get())));
                if (!last && mayRead() && in.ready()) {
                    sayTyped(requireNonNullElse(in.readLine(), ""));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            context.warn("the simulated radios can no longer be shown: " + e.getMessage());
        } finally {
            closed.countDown();
        }
    }

    /** Reading the terminal would suspend a job that runs in the background. */
    private boolean mayRead() {
        return context.terminal().isTyped() && TmsProcesses.isInForeground();
    }

    private void sayTyped(String line) throws IOException {
        try {
            if (!line.isBlank()) {
                say(air, List.of(line.strip().split("\\s+", 2)), contacts.get());
            }
        } catch (BadInputException e) {
            context.warn(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        closing.countDown();
        Threads.await(closed, Duration.ofSeconds(1));
    }
}
