package tms.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.OutboxDispatcherFactory;
import tms.cli.help.Help;
import tms.link.Sockets;
import tms.option.Command;
import tms.option.Context;
import tms.option.Options;
import tms.sender.mail.MailExit;
import tms.store.Sqlite;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.Log;
import tms.system.Platform;
import tms.system.Version;
import tms.system.windows.CommandLine;
import tms.system.windows.Console;
import tms.terminal.Exit;
import tms.terminal.Terminal;

/** Runs one command, and turns whatever goes wrong into a message and an exit code. */
public final class Main {

    private static final Log LOG = Log.of(Main.class);

    private Main() {}

    public static void main(String[] args) {
        // Options arrive as strings, so picocli need not load its converters for these.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time|nio)\\..*");
        // Its search for Groovy would open the jar, which a run from the class-data archive otherwise need not.
        System.setProperty("picocli.disable.closures", "true");
        int code;
        if (Platform.current() == Platform.WINDOWS) {
            code = run(CommandLine.arguments(args), onWindows());
        } else {
            // By default Java starts programs through a helper, which an update of Java replaces beneath a running
            // listener.
            System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "FORK");
            code = run(args, onUnix());
        }
        Log.flush();
        // All is flushed and closed. Unlike exit, this also ends a JVM that a signal has begun to shut down.
        Runtime.getRuntime().halt(code);
    }

    /** Java cannot tell which streams are terminals, so the launcher does. */
    private static Context onUnix() {
        var out = new FileOutputStream(FileDescriptor.out);
        var err = new FileOutputStream(FileDescriptor.err);
        return context(System.in, out, err, System.getProperty("tms.terminals", ""));
    }

    private static Context onWindows() {
        Console in = Console.of(0);
        Console out = Console.of(1);
        Console err = Console.of(2);
        return context(
                in == null ? Console.redirected(new FileInputStream(FileDescriptor.in)) : in.input(),
                out == null ? new FileOutputStream(FileDescriptor.out) : out.output(),
                err == null ? new FileOutputStream(FileDescriptor.err) : err.output(),
                (in == null ? "" : "0") + (out == null ? "" : "1") + (err == null ? "" : "2"));
    }

    /** The terminals are the numbers of the streams that are terminals, as in "012". */
    private static Context context(InputStream in, OutputStream out, OutputStream err, String terminals) {
        var terminal = new Terminal(
                out,
                err,
                "dumb".equals(System.getenv("TERM")) ? "" : terminals,
                requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty());
        return new Context(
                System.getenv(), Path.of("/"), in, terminal, new ProcessSignals(), new OutboxDispatcherFactory());
    }

    static int run(String[] args, Context context) {
        int code = runCommand(args, context);
        if (args.length > 0 && args[0].equals("mail")) {
            return MailExit.of(code);
        }
        return code;
    }

    private static int runCommand(String[] args, Context context) {
        Terminal terminal = context.terminal();
        Command command = null;
        try {
            int code;
            try {
                command = prepare(args, context);
                code = command == null ? Exit.OK : command.run(context);
            } finally {
                terminal.flush();
            }
            return code;
        } catch (Terminal.OutputFailed e) {
            if (terminal.isClosedPipe(e)) {
                if (command == null) {
                    return Exit.OK;
                }
                return command.whenOutputCloses();
            }
            return report(terminal, e, Exit.FAULT);
        } catch (BadInputException e) {
            return report(terminal, e, Exit.USAGE);
        } catch (IOException | UncheckedIOException e) {
            return report(terminal, e, Exit.FAULT);
        } catch (InvalidPathException e) {
            return report(terminal, new BadInputException(e), Exit.USAGE);
        } catch (NoClassDefFoundError e) {
            terminal.error("this Java lacks " + e.getMessage() + "; install a whole Java 17 or newer");
            return Exit.FAULT;
        } catch (RuntimeException | Error e) {
            terminal.error("an internal error, which -v shows in full: " + e);
            LOG.stackTrace(e);
            return Exit.FAULT;
        }
    }

    /** The command to run, or none if help was all that was wanted. */
    private static @Nullable Command prepare(String[] args, Context context) throws IOException {
        String first = args.length == 0 ? "" : args[0];
        if (first.isEmpty()) {
            throw new BadInputException("name a command: " + String.join(", ", Subcommand.names())
                    + ".\nSee 'tms --help', or try: " + Subcommand.EXAMPLES.get(0));
        } else if (first.equals("--train") && args.length > 1) { // for the launcher and the build alone
            ArchiveTraining.run(Path.of(args[1]), args.length > 2 ? args[2] : "tms");
            return null;
        } else if (first.equals("--version") || first.equals("-V")) {
            context.terminal().write("tms " + Version.current() + "\n");
            return null;
        } else if (List.of("--help", "-h", "--help-all", "help").contains(first)) {
            context.terminal().write(help(args));
            return null;
        }
        Subcommand entry = Subcommand.named(first);
        warmUp(entry, List.of(args));
        for (String arg : args) {
            if (arg.indexOf('\uFFFD') >= 0) {
                throw new BadInputException(
                        SafeText.quote(arg)
                                + " is not valid in this locale's encoding; set LANG=C.UTF-8, or give the text on standard input");
            }
        }
        Options options = entry.options();
        Command command = entry.create(options);
        if (!options.parse(Arrays.copyOfRange(args, 1, args.length))) {
            context.terminal().write(options.wantsAllHelp() ? Help.full(options) : Help.brief(options));
            return null;
        }
        command.configure(options, context);
        if (options.isOn("--verbose")) {
            startLog(options);
        }
        return command;
    }

    /** Native code loads on a second thread, while this one reads the arguments. */
    private static void warmUp(Subcommand entry, List<String> args) {
        if (args.contains("--help") || args.contains("-h")) {
            return;
        }
        boolean usesStore = entry == Subcommand.MAIL || entry == Subcommand.STATUS || entry == Subcommand.HISTORY;
        if (usesStore || args.contains("--queue")) {
            Sqlite.warmUp();
        } else if (entry.transmits()) {
            Sockets.warmUp();
        }
    }

    private static String help(String[] args) {
        boolean all = args[0].equals("--help-all");
        if (args.length == 1) {
            return Help.overview(Subcommand.SUMMARY, Subcommand.modelsByJob(), Subcommand.EXAMPLES, all);
        }
        Options command = Subcommand.named(args[1]).model();
        return all ? Help.full(command) : Help.brief(command);
    }

    /** The log opens with what a bug report needs to say about the machine and the settings. */
    private static void startLog(Options options) {
        Log.enable();
        LOG.debug(
                "tms ",
                Version.current(),
                " ",
                options.name(),
                ", process ",
                ProcessHandle.current().pid());
        LOG.debug("Java ", System.getProperty("java.runtime.version"), " of ", System.getProperty("java.vendor"));
        LOG.debug(
                System.getProperty("os.name"),
                " ",
                System.getProperty("os.version"),
                " on ",
                System.getProperty("os.arch"));
        LOG.debug(
                "the time is ",
                ZonedDateTime.now(ZoneId.systemDefault()),
                "; arguments are read as ",
                System.getProperty("sun.jnu.encoding"));
        options.describeValues().forEach(LOG::debug);
    }

    private static int report(Terminal terminal, Throwable fault, int code) {
        terminal.error(requireNonNullElse(fault.getMessage(), fault.toString()));
        for (Throwable cause = fault.getCause(); cause != null; cause = cause.getCause()) {
            LOG.debug("because of ", cause);
        }
        return code;
    }
}
