package tms.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tms.alarm.StoryResult;
import tms.ask.AnswerCommand;
import tms.ask.AskCommand;
import tms.ask.SilenceCommand;
import tms.chat.ChatCommand;
import tms.config.ConfigCommand;
import tms.contacts.AddressCommand;
import tms.contacts.ContactsCommand;
import tms.decode.DecodeCommand;
import tms.decode.EncodeCommand;
import tms.health.DoctorCommand;
import tms.health.StatusCommand;
import tms.history.HistoryCommand;
import tms.listen.ListenCommand;
import tms.locate.HeardCommand;
import tms.locate.LocateCommand;
import tms.locate.PingCommand;
import tms.option.Command;
import tms.option.Commands;
import tms.option.Options;
import tms.outbox.OutboxCommand;
import tms.page.PageCommand;
import tms.rehearsal.SimCommand;
import tms.send.AnnounceCommand;
import tms.send.SendCommand;
import tms.sender.mail.MailCommand;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** The subcommands. Only the one that is asked for is built. */
enum Subcommand {
    SEND(Job.TEXTS, "Send a text to radios or talkgroups, and report what became of it."),
    LISTEN(Job.TEXTS, "Print the texts that arrive, deliver the outbox, and take alarms."),
    ASK(Job.TEXTS, "Ask one radio after another, until a person answers."),
    CHAT(Job.TEXTS, "Talk with radios in one window, and see the alarms."),
    ANSWER(Job.TEXTS, "Take an alarm at the desk, for someone who answered by voice."),
    SILENCE(Job.TEXTS, "Hold back the alarms that have some words, for a time."),
    STATUS(Job.WATCH, "Say whether all is well, and what waits."),
    OUTBOX(Job.WATCH, "List, deliver or cancel the texts that wait for their radios."),
    HISTORY(Job.WATCH, "List the texts that were sent and received."),
    DECODE(Job.WATCH, "Turn captures, logs and hex into who said what to whom."),
    PING(Job.WATCH, "Ask radios whether they are switched on and in range."),
    HEARD(Job.WATCH, "List the radios that this PC has heard, and where."),
    DOCTOR(Job.SET_UP, "Check the set-up or one radio, and say what to fix."),
    CONFIG(Job.SET_UP, "Show each setting, and where it comes from."),
    CONTACTS(Job.SET_UP, "List the contacts and teams, as they were read."),
    SIM(Job.SET_UP, "Play the simulated radios of a rehearsal."),
    MAIL(Job.OTHER, "Queue the e-mail on standard input as a text."),
    LOCATE(Job.OTHER, "Ask radios for their positions (experimental)."),
    ANNOUNCE(Job.OTHER, "Tell radios that this PC is their text server."),
    ENCODE(Job.OTHER, "Show a text's bytes, down to the air. Sends nothing."),
    ID2IP(Job.OTHER, "Print the IP address of a radio or talkgroup."),
    IP2ID(Job.OTHER, "Print the radio or talkgroup at an IP address."),
    PAGE(Job.OTHER, "Page POCSAG pagers through an MTEL E2000 (experimental)."),
    COMPLETION(Job.OTHER, "Print a completion script for bash, zsh or fish.");

    /** The headings of {@code tms --help}. */
    private enum Job {
        TEXTS("Send and receive"),
        WATCH("See what happens"),
        SET_UP("Set up and rehearse"),
        OTHER("Other");

        private final String heading;

        Job(String heading) {
            this.heading = heading;
        }
    }

    private static final class All implements Commands {
        @Override
        public Set<String> names() {
            return Subcommand.names();
        }

        @Override
        public Options model(String name) {
            return named(name).model();
        }
    }

    static final String SUMMARY = "Text messages for MOTOTRBO (DMR) radios.";
    static final List<String> EXAMPLES = List.of(
            "tms send --sim 1234 \"Hello\"",
            "tms doctor",
            "tms send 1234 \"Gate 4 open\"",
            "tms listen --json",
            "tms decode capture.pcap");

    private final Job job;
    private final String summary;

    Subcommand(Job job, String summary) {
        this.job = job;
        this.summary = summary;
    }

    String word() {
        return Choices.name(this);
    }

    static Subcommand named(String word) {
        for (Subcommand command : values()) {
            if (command.word().equals(word)) {
                return command;
            }
        }
        String meant = Suggestions.closest(word, names());
        String advice = "";
        if (word.startsWith("-")) {
            advice = "Options go after the command. ";
        } else if (meant != null) {
            advice = "Did you mean '" + meant + "'? ";
        }
        throw new BadInputException(SafeText.quote(word) + " is not a command. " + advice + "See 'tms --help'.");
    }

    static Set<String> names() {
        return new LinkedHashSet<>(Choices.names(values()));
    }

    /** Every command's model, for help, completions and manuals. */
    static List<Options> models() {
        return Stream.of(values()).map(Subcommand::model).toList();
    }

    static Map<String, List<Options>> modelsByJob() {
        Map<String, List<Options>> jobs = new LinkedHashMap<>();
        for (Subcommand command : values()) {
            jobs.computeIfAbsent(command.job.heading, heading -> new ArrayList<>())
                    .add(command.model());
        }
        return jobs;
    }

    Options model() {
        Options options = options();
        create(options);
        return options;
    }

    Options options() {
        return new Options(word(), summary, new All());
    }

    boolean transmits() {
        return this == SEND || this == LISTEN || this == ASK || this == PING || this == LOCATE || this == ANNOUNCE;
    }

    Command create(Options options) {
        return switch (this) {
            case SEND -> new SendCommand(options);
            case LISTEN -> new ListenCommand(options);
            case ASK -> new AskCommand(options);
            case CHAT -> new ChatCommand(options);
            case ANSWER -> new AnswerCommand(options);
            case SILENCE -> new SilenceCommand(options);
            case MAIL -> new MailCommand(options);
            case HISTORY -> new HistoryCommand(options, StoryResult::tell);
            case OUTBOX -> new OutboxCommand(options);
            case LOCATE -> new LocateCommand(options);
            case PING -> new PingCommand(options);
            case ANNOUNCE -> new AnnounceCommand(options);
            case DOCTOR -> new DoctorCommand(options);
            case CONFIG -> new ConfigCommand(options);
            case CONTACTS -> new ContactsCommand(options);
            case STATUS -> new StatusCommand(options);
            case SIM -> new SimCommand(options);
            case HEARD -> new HeardCommand(options);
            case DECODE -> new DecodeCommand(options);
            case ENCODE -> new EncodeCommand(options);
            case ID2IP -> new AddressCommand(options, true);
            case IP2ID -> new AddressCommand(options, false);
            case PAGE -> new PageCommand(options);
            case COMPLETION -> new CompletionCommand(options, Subcommand::models);
        };
    }
}
